import uuid

import pytest
from django.utils import timezone

from apps.reviews.actions import reviewing
from tests.api.builders import ROOT, api_client, body_of, faults_of, url_of
from tests.assessments.builders import calculated, ready_draft
from tests.reviews.builders import (
    accept_everything,
    approve,
    change,
    officer_who_also_operates,
    require_second_officer,
    section,
    submitted,
)
from tests.world import pdf_upload


def url_for(review, rest=""):
    return f"{ROOT}versions/{review.version_id}/{rest}"


def approval(review):
    review.refresh_from_db()
    return {"outcome": "approved", "effective_date": timezone.localdate(), "revision": review.revision}


def freeze(world, way, job):
    return api_client(world.editor).post(url_of(world.installation, f"draft/{way}/"), {"job": job})


def test_only_the_result_that_was_read_is_frozen_and_only_in_an_open_way(world):
    job = ready_draft(world).job.pk
    assert "changed" in body_of(freeze(world, "submit", uuid.uuid4()), 409)["message"]
    assert freeze(world, "finalise", job).status_code == freeze(world, "notify", job).status_code == 409
    assert not world.installation.versions.exists()


def test_a_version_is_recalled_once(world):
    client, url = api_client(world.editor), url_for(submitted(world), "recall/")
    assert body_of(client.post(url, {"note": "Too early."}))["status"] == "recalled"
    assert body_of(client.post(url), 409)["code"] == "refused"


def test_a_small_change_is_notified_and_acknowledged(world):
    approve(submitted(world), world.officer)
    change(world.installation, world.editor, address="1 Example Road")
    version = body_of(freeze(world, "notify", calculated(world).job.pk), 201)
    terms = {"outcome": "acknowledged", "effective_date": timezone.localdate(), "revision": 0}
    review = body_of(api_client(world.officer).post(f"{ROOT}versions/{version['id']}/review/decide/", terms))
    assert (version["status"], review["version"]["status"]) == ("notified", "acknowledged")


def test_a_finalised_version_takes_an_approval_given_elsewhere(world):
    change(world.installation, world.editor, authority=None)
    url = f"{ROOT}versions/{body_of(freeze(world, 'finalise', ready_draft(world).job.pk), 201)['id']}/"
    client, today = api_client(world.editor), timezone.localdate()
    values = {"decision_date": today, "effective_date": today, "letter": pdf_upload("letter.pdf")}
    assert body_of(client.post(url + "record-approval/", values, format="multipart"))["status"] == "recorded"
    letter = body_of(client.get(url))["transitions"][-1]["letter"]
    assert client.get(f"{url}files/{letter}/").content == pdf_upload("letter.pdf").read()
    assert api_client(world.officer).get(url).status_code == 404


def test_a_decision_follows_the_reviews_rules(world):
    review, officer = submitted(world), api_client(world.officer)
    url, stale = url_for(review, "review/decide/"), approval(review)
    assert faults_of(officer.post(url, stale)) == ["outcome"]
    assert faults_of(officer.post(url, {"outcome": "returned", "revision": 0})) == ["reason"]
    body_of(officer.post(url_for(review, "review/accept-unflagged/")))
    assert "changed" in body_of(officer.post(url, stale), 409)["message"]
    assert api_client(officer_who_also_operates(world)).post(url, approval(review)).status_code == 403
    assert review.version.transitions.count() == 1


def test_a_second_officer_must_agree(world):
    require_second_officer(world)
    review, first, second = submitted(world), api_client(world.officer), api_client(world.authority_admin)
    accept_everything(review, world.officer)

    def propose():
        proposed = body_of(first.post(url_for(review, "review/decide/"), approval(review)))
        assert (proposed["decision"], proposed["version"]["status"]) == (None, "submitted")
        return {"proposal": proposed["internal"]["proposal"]["id"]}

    dropped = propose()
    assert faults_of(second.post(url_for(review, "review/disagree/"), dropped)) == ["text"]
    body_of(second.post(url_for(review, "review/disagree/"), dropped | {"text": "Too early."}))
    proposal, agree = propose(), url_for(review, "review/agree/")
    assert first.post(agree, proposal).status_code == second.post(agree, dropped).status_code == 409
    decided = body_of(second.post(agree, proposal))
    assert decided["version"]["status"] == "approved"
    assert decided["decision"]["second_officer_name"] == world.authority_admin.name


@pytest.mark.parametrize("reader", ["editor", "verifier", "consultant"])
def test_internal_matters_stay_with_the_authority(world, reader):
    world.consultant = officer_who_also_operates(world)
    review, officer = submitted(world), api_client(world.officer)
    item = url_for(review, f"review/items/{section(review).pk}/")
    body_of(officer.post(item + "notes/", {"text": "Between us."}), 201)
    body_of(officer.post(item + "comments/", {"text": "Which meter?"}), 201)
    assigned = body_of(officer.post(url_for(review, "review/assign/"), {"assignee": world.officer.pk}))
    assert assigned["internal"]["assignee"]["name"] == world.officer.name
    assert [comment["text"] for comment in assigned["comments"]] == ["Between us.", "Which meter?"]

    client = api_client(getattr(world, reader))
    read = body_of(client.get(url_for(review, "review/")))
    assert [comment["text"] for comment in read["comments"]] == ["Which meter?"]
    assert read["internal"] is None and body_of(client.get(ROOT + "reviews/"))["count"] == 0


def test_an_authority_sees_only_what_was_sent_to_it(world):
    review = submitted(world)
    reviewing.add_note(item=section(review), text="Between us.", by=world.officer)
    approve(review, world.officer)
    change(world.installation, world.editor, authority=world.foreign_authority)
    later = submitted(world)
    change(world.installation, world.editor, name="A name in the draft")
    former, present = api_client(world.officer), api_client(world.foreign_officer)
    for client, own, other in ((former, review, later), (present, later, review)):
        lists = [client.get(f"{ROOT}{name}/") for name in ("versions", "reviews", "installations")]
        assert [body_of(response)["count"] for response in lists] == [1, 1, 0]
        read = [*lists, client.get(url_for(own)), client.get(url_for(own, "review/"))]
        assert not any("in the draft" in response.text for response in read)
        assert ("Between us." in read[-1].text) == (client is former)
        assert client.get(url_for(other, "review/")).status_code == 404
    foreign_item = url_for(later, f"review/items/{section(review).pk}/notes/")
    assert present.post(foreign_item, {"text": "No."}).status_code == 404
    assert faults_of(present.post(url_for(later, "review/assign/"), {"assignee": world.officer.pk}), 404)
