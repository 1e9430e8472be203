from datetime import date
from unittest import mock

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from icalendar import Calendar

from apps.accounts.models import Membership
from apps.calibrations.due import due_dates
from apps.monitoring import actions, tasks
from apps.monitoring.agenda import agenda_of, due_of
from tests.assessments.builders import in_force
from tests.deliveries.builders import add_delivery
from tests.instruments.builders import add_instrument, in_days
from tests.monitoring.builders import exceedance, last_year, signed_check, this_year
from tests.reviews.builders import change
from tests.world import client_of


def listed(entries):
    return [(str(entry.item.label), entry.item.subject, str(entry.standing.label)) for entry in entries]


def test_what_is_due_the_most_pressing_first(world):
    for tag, days in (("Late", -1), ("Soon", 60), ("Far", 61)):
        add_instrument(world, tag, verified_until_date=in_days(days))
    add_instrument(world, "Bare", evidence=False)
    add_delivery(world, day="01-01")
    add_instrument(
        world, "Foreign", installation=world.foreign_installation, by=world.foreign_admin, evidence=False
    )
    assert listed(due_of(world.operator)) == [
        ("Legal verification", "Late", "Overdue"),
        ("Evidence missing", "Bare", "To do"),
        ("Ask the supplier for evidence", "FM-1 (Example Oil)", "To do"),
        ("Legal verification", "Soon", "Due soon"),
    ]
    editor = client_of(world.editor)
    assert {editor.get(entry.item.url).status_code for entry in due_of(world.operator)} == {200}


def test_the_yearly_check_is_due_until_it_is_signed(world):
    in_force(world, effective_date=last_year(6, 1))
    year = this_year() - 1
    assert ("Yearly check", str(year), "Overdue") in listed(due_of(world.operator))
    actions.request_check(installation=world.installation, year=year, by=world.officer)
    assert listed(due_of(world.operator))[0] == (
        "The authority asks for the yearly check",
        str(year),
        "Without delay",
    )
    signed_check(world, year)
    dates = [entry.item.date for entry in agenda_of(world.operator) if "yearly" in entry.item.key]
    assert dates == [date(this_year(), 12, 31)]


def test_a_nonconformity_is_listed_until_it_is_closed(world):
    def labels():
        return [str(e.item.label) for e in due_of(world.operator) if e.item.subject == "FT-101"]

    nonconformity = exceedance(world)
    assert labels() == ["Notify the authority"]
    actions.send_notification(nonconformity=nonconformity, by=world.editor)
    assert labels() == ["Corrective action"]
    actions.close_nonconformity(nonconformity=nonconformity, note="Done.", by=world.editor)
    assert labels() == []


def test_queries_do_not_grow_with_the_installations(world):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert editor.get(reverse("monitoring:due")).status_code == 200
        return len(captured)

    editor = client_of(world.editor)
    exceedance(world)
    add_delivery(world, day="01-01")
    queries()
    add_delivery(world, day="01-02")
    after_a_change, unchanged = queries(), queries()
    for name in "AB":
        exceedance(world, world.add_installation(f"Example {name}"))
        add_delivery(world, f"FM-{name}", day="01-01")
    assert (queries(), queries()) == (after_a_change, unchanged)
    assert unchanged < after_a_change


def test_a_list_that_was_seen_follows_a_change_and_the_calendar(world):
    meter = add_instrument(world, "FT-1", verified_until_date=in_days(10))
    assert listed(due_of(world.operator)) == [("Legal verification", "FT-1", "Due soon")]
    change(meter, world.editor, verified_until_date=in_days(100))
    assert due_of(world.operator) == []
    with mock.patch("django.utils.timezone.localdate", return_value=in_days(101)):
        assert listed(due_of(world.operator)) == [("Legal verification", "FT-1", "Overdue")]


def test_an_instruments_dates_do_not_depend_on_the_day_that_asks(world):
    """The agenda keeps them until a record changes."""
    for basis in ("legal", "specification", "default", "calibration", "components"):
        add_instrument(world, basis, basis)
        add_instrument(world, f"bare {basis}", basis, evidence=False)
    today = due_dates([world.installation])
    assert {"calibration", "verification", "evidence"} <= {due.kind for due in today}
    assert due_dates([world.installation], in_days(40 * 365)) == today


def test_the_calendar_keeps_users_text_as_text(world):
    add_instrument(world, "WB;1,ä", name="x\r\nEND:VEVENT", verified_until_date=in_days(400))
    response = client_of(world.viewer).get(reverse("monitoring:calendar"))
    [event] = Calendar.from_ical(response.content).walk("VEVENT")
    assert (event["summary"], event.start) == ("Legal verification: WB;1,ä x END:VEVENT", in_days(400))
    assert response["Content-Type"].startswith("text/calendar")


def test_the_digest_goes_once_a_week_and_only_when_something_is_due(world, run_jobs, mailoutbox, monkeypatch):
    def recipients():
        mailoutbox.clear()
        with run_jobs():
            tasks.send_digests()
        return sorted(mail.to[0] for mail in mailoutbox)

    Membership.objects.create(user=world.editor, organisation=world.foreign_operator, role="editor")
    add_instrument(world, "Far")
    assert recipients() == []
    add_instrument(world, "Late", verified_until_date=in_days(-1))
    add_instrument(world, "Kiln", installation=world.foreign_installation, evidence=False)
    everyone = ["admin@example.org", "editor@example.org", "foreign_admin@example.org"]
    assert recipients() == everyone
    told = {mail.to[0]: ("Late" in mail.body, "Kiln" in mail.body) for mail in mailoutbox}
    assert [told[address] for address in everyone] == [(True, False), (True, True), (False, True)]
    assert recipients() == []
    next_week = in_days(7)
    monkeypatch.setattr("django.utils.timezone.localdate", lambda value=None: next_week)
    assert recipients() == everyone
