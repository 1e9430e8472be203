import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.core.errors import Refused
from apps.monitoring import actions
from apps.monitoring.letters import paragraphs
from apps.monitoring.models import Notification
from apps.notices.models import Notice
from tests.instruments.builders import in_days
from tests.monitoring.builders import approved_meter, exceedance, failure, sent_notification
from tests.world import client_of


def text_of(notification):
    return "\n".join(paragraphs(notification.document)).replace("\u00a0", " ")


def test_the_authority_sees_nothing_until_it_is_sent(world):
    nonconformity, officer = exceedance(world), client_of(world.officer)
    assert "FT-101" not in officer.get(reverse("monitoring:notifications")).text
    sent = actions.send_notification(nonconformity=nonconformity, by=world.editor)
    assert "FT-101" in officer.get(reverse("monitoring:notifications")).text
    assert "0.9 % × 2 = 1.8 %" in text_of(sent)
    assert "uncertainty 1.8 %, against 1.5 % for the approved tier 4" in text_of(sent)
    told = Notice.objects.filter(url=sent.get_absolute_url())
    assert {notice.recipient for notice in told} == {world.officer, world.authority_admin}


def test_a_sent_notification_is_frozen_and_sent_once(world):
    sent = sent_notification(world)
    nonconformity = sent.nonconformity
    nonconformity.corrective_action = "Second thoughts"
    actions.save_nonconformity(nonconformity=nonconformity, by=world.editor)
    page = client_of(world.officer).get(sent.get_absolute_url()).text
    assert "Replace the bearings." in page and "Second thoughts" not in page
    with pytest.raises(Refused, match="already been sent"):
        actions.send_notification(nonconformity=nonconformity, by=world.editor)
    with pytest.raises(DatabaseError), transaction.atomic():
        Notification.objects.update(document={})


def test_only_the_text_that_was_read_is_sent(world):
    nonconformity, editor = exceedance(world), client_of(world.editor)
    url = nonconformity.get_absolute_url()
    reviewed = editor.get(url).context["form"]["reviewed"].value()
    nonconformity.corrective_action = "Do nothing"
    actions.save_nonconformity(nonconformity=nonconformity, by=world.admin)
    refused = editor.post(url, {"reviewed": reviewed})
    assert "The text has changed" in refused.text and not Notification.objects.exists()
    editor.post(url, {"reviewed": refused.context["form"]["reviewed"].value()})
    assert Notification.objects.get().document["corrective_action"] == "Do nothing"


def test_sending_needs_the_corrective_action(world):
    with pytest.raises(Refused, match="corrective action"):
        actions.send_notification(nonconformity=exceedance(world, corrective_action=""), by=world.editor)


def test_with_no_authority_here_the_sending_is_recorded(world):
    nonconformity = exceedance(world, world.add_installation("Example dryer", authority=None))
    editor, url = client_of(world.editor), nonconformity.get_absolute_url()
    page = editor.get(url)
    assert "Text to copy" in page.text
    answers = {"reviewed": page.context["form"]["reviewed"].value(), "reference": "Case 77"}
    for day in (in_days(1), in_days(-2)):
        assert "between the event and today" in editor.post(url, {**answers, "sent_date": day}).text
    editor.post(url, {**answers, "sent_date": in_days(-1)})
    sent = Notification.objects.get()
    assert (sent.authority, sent.sent_date, sent.reference) == (None, in_days(-1), "Case 77")
    assert client_of(world.officer).get(sent.get_absolute_url()).status_code == 404


def test_a_failed_meter_is_a_temporary_deviation(world):
    meter = approved_meter(world)
    nonconformity = failure(world, meter, description="<b>100%(x)s</b>")
    with pytest.raises(Refused, match="already open"):
        failure(world, meter)
    sent = actions.send_notification(nonconformity=nonconformity, by=world.editor)
    assert "Article 23" in text_of(sent) and "“Boiler gas”, approved at tier 4" in text_of(sent)
    assert "&lt;b&gt;100%(x)s" in client_of(world.officer).get(sent.get_absolute_url()).text


@pytest.mark.parametrize(
    ("field", "days"), [("date", 1), ("due_date", -3), ("due_date", None), ("interim_method", None)]
)
def test_a_failure_with_a_wrong_or_missing_answer_is_refused(world, field, days):
    value = in_days(days) if days else "" if field == "interim_method" else None
    with pytest.raises(Refused) as refusal:
        failure(world, approved_meter(world), **{field: value})
    assert refusal.value.field == field


def test_closing_tells_the_authority_and_is_final(world):
    sent = sent_notification(world)
    actions.close_nonconformity(
        nonconformity=sent.nonconformity, note="New bearings fitted.", by=world.editor
    )
    assert "New bearings fitted." in client_of(world.officer).get(sent.get_absolute_url()).text
    assert Notice.objects.filter(kind="monitoring.closed", recipient=world.officer).exists()
    assert not Notification.objects.received_by(world.officer).open().exists()
    with pytest.raises(Refused, match="is closed"):
        actions.save_nonconformity(nonconformity=sent.nonconformity, by=world.editor)
