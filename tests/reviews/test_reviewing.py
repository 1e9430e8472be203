import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from apps.audit.models import Event
from apps.core.errors import Refused
from apps.notices.models import Notice
from apps.reviews.actions import reviewing
from apps.reviews.models import SECTION, ItemState
from tests.instruments.builders import add_calibration, add_instrument
from tests.measurements.builders import line, measure, one_meter, set_emissions, verified_meter
from tests.reviews.builders import (
    accept_everything,
    approve,
    change,
    officer_who_also_operates,
    require_second_officer,
    section,
    send_back,
    submitted,
)
from tests.statements.builders import justify
from tests.world import client_of


def claims(review):
    return {str(item): item.state for item in review.items.exclude(code=SECTION)}


def page_of(user, review):
    return client_of(user).get(review.get_absolute_url()).text


def test_bulk_acceptance_leaves_flagged_sections_claims_and_requests(world):
    clean, disputed = one_meter(world, name="Clean"), one_meter(world, name="Disputed")
    missed = one_meter(world, name="Missed", pct=6)
    justify(missed, world.editor)
    review = submitted(world)
    reviewing.mark(item=section(review, disputed), state=ItemState.CHANGE, text="Why?", by=world.officer)

    assert reviewing.accept_unflagged(review=review, by=world.officer) == 2
    states = [section(review, stream).state for stream in (None, clean, disputed, missed)]
    assert states == ["accepted", "accepted", "change", "open"]
    assert claims(review) == {"Tier 1 is justified in place of tier 2.": "open"}


def test_each_kind_of_claim_is_listed_once(world):
    own = {"adjustment_factor": 1.5, "adjustment_reason": "Ten years of history.", "interval_source": "own"}
    shared = add_instrument(world, "Shared", "calibration", **own)
    one_meter(world, name="First", instrument=shared)
    one_meter(world, name="Second", instrument=shared)
    drifting = {"specified_in_service": False, "drift_pct": 0.5, "drift_reason": "Measured."}
    one_meter(world, name="Drifting", instrument=add_instrument(world, "D", "specification", **drifting))
    change(world.installation, world.editor, accept_on_threshold=True)
    one_meter(world, name="Equal", pct=5)
    # 6 % on each of four independent loads is 3 %.
    apart = {"count": 4, "correlated": False, "independence_reason": "Four meters."}
    loads = line("loads", verified_meter(world, "Trucks", 6), 100, "t", **apart)
    measure(world, world.add_stream("Loads"), unit="t", lines=[loads])

    review = submitted(world)

    assert [str(item) for item in review.items.exclude(code=SECTION)] == [
        "The operator’s own adjustment factor of 1.5 applies.",
        "The operator’s own calibration interval applies (months: 24).",
        "The operator’s own drift of 0.5 % applies.",
        "An uncertainty of exactly 5\xa0% meets tier 2.",
        "The tier rests on readings that do not share their errors in full.",
    ]
    assert "Ten years of history." in page_of(world.officer, review)


def test_fall_back_is_a_flagged_derogation_and_its_limit_is_watched(world):
    # The only stream's 7.4 % is the whole installation's, against category A's limit of 7.5 %.
    stream = one_meter(world, pct=7.4, fall_back=True)
    set_emissions(world, stream, emissions_t=2000)
    justify(stream, world.editor, "fall-back")

    review = submitted(world)

    assert (review.fall_backs, review.derogations, review.missed_tiers) == (1, 1, 0)
    assert "near_thresholds" in section(review).values["flags"]
    assert claims(review) == {"The fall-back method is justified.": "open"}
    page = page_of(world.officer, review)
    assert "The gas leaves through many vents." in page
    assert "all emissions: 7.4 % against the fall-back limit of 7.5 %" in " ".join(page.split())


def test_a_colleagues_mark_is_not_undone_unawares(world):
    item = section(submitted(world))
    reviewing.mark(item=item, state=ItemState.CHANGE, text="No.", by=world.officer, seen="open")

    with pytest.raises(Refused, match="Example officer has marked this"):
        reviewing.mark(item=item, state=ItemState.ACCEPTED, by=world.authority_admin, seen="open")


def test_a_request_needs_words_and_a_refused_text_is_kept(world):
    review = submitted(world)
    client, arguments = client_of(world.officer), [review.version_id, section(review).pk]

    assert (
        "required"
        in client.post(reverse("reviews:mark", args=arguments), {"state": "change", "text": " "}).text
    )
    approve(review, world.authority_admin)
    late = client.post(reverse("reviews:comment", args=arguments), {"text": "A long thought"}).text
    assert "A long thought" in late
    assert "status is now “Approved”" in late


def test_the_operator_answers_in_place_and_the_thread_runs_on(world):
    first = submitted(world)
    reviewing.assign(review=first, to=world.officer, by=world.officer)
    reviewing.mark(item=section(first), state=ItemState.CHANGE, text="<b>Which plan?</b>", by=world.officer)
    send_back(first, world.officer)
    Notice.objects.all().delete()
    reviewing.comment(item=section(first), text="Plan 4.", by=world.editor)

    assert [notice.recipient for notice in Notice.objects.all()] == [world.officer]
    second = submitted(world)
    assert second.assignee == world.officer
    for reader in (world.officer, world.viewer, world.verifier):
        assert "&lt;b&gt;Which plan?" in page_of(reader, second)
        assert "Plan 4." in page_of(reader, second)
    with pytest.raises(Refused):
        reviewing.comment(item=section(first), text="Too late.", by=world.editor)
    for reader in (world.viewer, world.verifier, world.foreign_officer):
        with pytest.raises(PermissionDenied):
            reviewing.comment(item=section(second), text="Me too.", by=reader)


def test_internal_matters_stay_internal(world):
    consultant = officer_who_also_operates(world)
    require_second_officer(world)
    review = submitted(world)
    accept_everything(review, world.officer)
    outsiders = (world.admin, world.verifier, consultant)
    public_events = Event.objects.filter(chain=world.installation.pk).count()
    Notice.objects.all().delete()

    reviewing.assign(review=review, to=world.authority_admin, by=world.officer)
    reviewing.add_note(item=section(review), text="Confidential doubt", by=world.authority_admin)
    send_back(review, world.authority_admin, "Confidential reason")

    assert page_of(world.officer, review).count("Confidential") == 2
    for reader in outsiders:
        page = page_of(reader, review)
        assert not [word for word in ("Confidential", "authority admin", "second officer") if word in page]
    assert not Notice.objects.filter(recipient__in=outsiders).exists()
    assert Event.objects.filter(chain=world.installation.pk).count() == public_events
    internal = Event.objects.filter(chain=world.authority.pk, verb__startswith="review.")
    assert {event.verb for event in internal} == {"review.assigned", "review.noted", "review.proposed"}
    assert not any("Confidential" in str(event.after) for event in internal)
    assert not client_of(consultant).get(reverse("reviews:queue")).context["page"].object_list


def carried(world, edit):
    """The states of a stream's section and of its neighbour's, after `edit`."""
    meter = add_instrument(world, basis="calibration")
    edited, untouched = one_meter(world, name="Edited", instrument=meter), one_meter(world, name="Untouched")
    approve(submitted(world), world.officer)
    edit(edited, meter)
    review = submitted(world)
    return section(review, edited).state, section(review, untouched).state


EDITS = {
    "amount": lambda w, stream, meter: measure(w, stream, lines=[line("meter", meter, 2e6, "Nm3")]),
    "instrument": lambda w, stream, meter: change(meter, w.editor, location="Elsewhere"),
    "calibration": lambda w, stream, meter: add_calibration(w, meter, certificate="C-2"),
    "stream's file": lambda w, stream, meter: w.attach(stream),
    "instrument's file": lambda w, stream, meter: w.attach(meter, "specification", "new.pdf"),
}


@pytest.mark.parametrize("edit", EDITS)
def test_only_unchanged_sections_carry_over(world, edit):
    assert carried(world, lambda *records: EDITS[edit](world, *records)) == ("open", "accepted")


def test_a_claim_carries_over_until_its_words_change(world):
    stream = one_meter(world, pct=6)
    justification = justify(stream, world.editor)
    approve(submitted(world), world.officer)
    send_back(submitted(world), world.officer)
    third = submitted(world)

    assert {(item.state, item.carried_from, item.is_carried) for item in third.items.all()} == {
        ("accepted", 1, True)
    }
    send_back(third, world.officer)
    change(justification, world.editor, explanation="Another reason.")
    fourth = submitted(world)
    assert (section(fourth, stream).state, *claims(fourth).values()) == ("open", "open")


def test_another_authority_inherits_nothing(world):
    first = submitted(world)
    reviewing.comment(item=section(first), text="Between us.", by=world.officer)
    approve(first, world.officer)
    change(world.installation, world.editor, authority=world.foreign_authority)
    second = submitted(world)

    assert {item.state for item in second.items.all()} == {"open"}
    assert "Between us." not in page_of(world.foreign_officer, second)
    changes = client_of(world.foreign_officer).get(reverse("reviews:changes", args=[second.version_id]))
    assert changes.context["base"] is None
