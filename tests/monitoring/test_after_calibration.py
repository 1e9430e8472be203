import math

import pytest
from django.urls import reverse

from apps.assessments.models import VersionStatus
from apps.assessments.transitions import move
from apps.audit.models import Event
from apps.calibrations.actions import save_calibration, withdraw_calibration
from apps.calibrations.points import Point
from apps.instruments.actions import draft_successor, replace_instrument, save_instrument
from apps.jobs.models import Job
from apps.monitoring import actions, tasks
from apps.monitoring.letters import draft_notification, is_unfounded
from apps.monitoring.models import CalibrationCheck, NonConformity
from apps.notices.models import Notice
from tests.assessments.builders import frozen, in_force
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements.builders import example_8, one_meter, set_emissions
from tests.monitoring.builders import approved_meter, calibrate, exceedance, run_checks
from tests.world import client_of

SAMPLE_2025 = [Point(200, 200.7, 0.25), Point(1000, 1004.1, 0.2)]


def fragment(world, meter, **query):
    url = reverse("monitoring:instrument", args=[meter.installation_id, meter.pk])
    return client_of(world.editor).get(url, query).text.replace("\u00a0", " ")


def test_the_sample_calibration_keeps_tier_4(world):
    meter = approved_meter(world)
    check = calibrate(world, meter, points=SAMPLE_2025)
    [stage] = check.document["stages"]
    [stream] = stage["streams"]
    assert (stage["result_pct"], stream["actual"]["uncertainty_pct"]) == pytest.approx((0.61, 1.22))
    assert (stream["limit_pct"], check.outcome, check.nonconformity) == (1.5, "met", None)
    assert "0.61 % × 2 = 1.22 %" in fragment(world, meter)


def test_the_limit_is_the_achieved_tier_and_equality_misses_it(world):
    """Category A needs only tier 2, but tier 4 was approved, and 0.75 % × 2 is not below 1.5 %."""
    check = calibrate(world, approved_meter(world), 0.75)
    assert check.outcome == "missed"
    told = Notice.objects.filter(kind="monitoring.opened", url=check.nonconformity.get_absolute_url())
    assert {notice.recipient for notice in told} == {world.admin, world.editor}


def test_it_is_carried_through_the_frozen_balance_of_each_stream(world):
    stream = example_8(world)
    main = world.installation.instruments.get(tag="Main meter")
    one_meter(world, name="Flare pilot", instrument=main)
    in_force(world)
    stream.measurement.lines[1]["amount"] = 1
    stream.measurement.save()
    [stage] = calibrate(world, main, 1.5).document["stages"]
    site, pilot = stage["streams"]
    assert site["actual"]["uncertainty_pct"] == pytest.approx(math.hypot(500 * 3, 100 * 5) / 400)
    assert (site["limit_pct"], site["outcome"]) == (5, "met")
    assert (pilot["limit_pct"], pilot["outcome"]) == (2.5, "missed")


def test_an_adjustment_does_not_hide_what_was_found(world):
    points = [Point(200, 203, 0.2, reading_as_left=200), Point(1000, 1000, 0.2, reading_as_left=1000)]
    check = calibrate(world, approved_meter(world), points=points)
    stages = {row["stage"]: (row["in_service_pct"], row["outcome"]) for row in check.document["stages"]}
    assert stages == {"as-found": (pytest.approx(3.4), "missed"), "as-left": (pytest.approx(0.4), "met")}


def test_the_approved_factor_holds_whatever_the_register_says_now(world):
    meter = approved_meter(world, adjustment_factor=2.5, adjustment_reason="History")
    meter.adjustment_factor = 1
    save_instrument(instrument=meter, by=world.editor)
    [stage] = calibrate(world, meter, 0.7).document["stages"]
    assert (stage["in_service_pct"], stage["outcome"]) == (pytest.approx(1.75), "missed")


def test_a_full_assessment_keeps_what_a_calibration_does_not_see(world):
    components = [{"name": "Installation effects", "value": 1.2}]
    meter = add_instrument(world, "FT-9", "legal", 0.5)
    meter.basis, meter.starting_basis, meter.components = "components", "legal", components
    save_instrument(instrument=meter, by=world.editor)
    world.attach(meter, "assessment")
    one_meter(world, instrument=meter)
    in_force(world)
    [stage] = calibrate(world, meter, 0.5).document["stages"]
    assert stage["streams"][0]["actual"]["uncertainty_pct"] == pytest.approx(math.hypot(1.0, 1.2))
    assert stage["outcome"] == "missed"


@pytest.mark.parametrize(("result_pct", "outcome"), [(3.75, "met"), (3.8, "missed")])
def test_under_fall_back_the_installations_limit_decides(world, result_pct, outcome):
    meter = add_instrument(world, "FT-101", "calibration", 1.0)
    set_emissions(world, one_meter(world, instrument=meter, fall_back=True), emissions_t=2000)
    in_force(world)
    [stage] = calibrate(world, meter, result_pct).document["stages"]
    assert stage["whole"]["actual_pct"] == pytest.approx(2 * result_pct)
    assert (stage["whole"]["limit_pct"], stage["outcome"]) == (7.5, outcome)


@pytest.mark.parametrize(
    ("fields", "approve", "outcome"),
    [
        ({"authority": None}, in_force, "missed"),
        ({"average_emissions_t": 5000}, frozen, "missed"),
        ({"authority": None}, frozen, "no-version"),
    ],
)
def test_versions_that_no_authority_here_approved(world, fields, approve, outcome):
    installation = world.add_installation("Example dryer", **fields)
    meter = add_instrument(world, "FT-101", "calibration", 1.0, installation=installation)
    one_meter(world, installation, instrument=meter)
    approve(world, installation)
    assert calibrate(world, meter, 0.9).outcome == outcome


def test_a_calibration_made_while_the_version_waited_is_checked_on_approval(world):
    meter = add_instrument(world, "FT-101", "calibration", 1.0)
    one_meter(world, instrument=meter)
    version = frozen(world)
    add_calibration(world, meter, 0.9, date=in_days(-1))
    assert "No version is in force" in fragment(world, meter)
    move(version=version, to=VersionStatus.APPROVED, by=world.officer, effective_date=in_days(0))
    run_checks()
    assert NonConformity.objects.get().instrument == meter


def test_a_later_date_of_effect_is_picked_up_by_beat(world, monkeypatch):
    meter = add_instrument(world, "FT-101", "calibration", 1.0)
    one_meter(world, instrument=meter)
    later = in_days(3)
    in_force(world, effective_date=later)
    assert calibrate(world, meter, 0.9).outcome == "no-version"
    monkeypatch.setattr(
        "django.utils.timezone.localdate", lambda value=None: value.date() if value else later
    )
    tasks.check_new_versions()
    run_checks()
    assert NonConformity.objects.count() == 1


def test_an_import_of_many_makes_one_job_and_one_nonconformity(world):
    meter = approved_meter(world)
    for day in range(30):
        add_calibration(world, meter, 0.9, evidence=False, date=in_days(-(day % 9)))
    history = add_calibration(world, meter, 3, date=in_days(-900))
    assert Job.objects.filter(task=tasks.check_calibrations.name, status="queued").count() == 1
    run_checks()
    assert NonConformity.objects.get().checks.count() == 30
    assert CalibrationCheck.objects.get(calibration=history).outcome == "no-version"


def test_repeating_the_check_changes_nothing_even_after_closing(world):
    nonconformity = exceedance(world)
    actions.close_nonconformity(nonconformity=nonconformity, note="Known.", by=world.editor)
    events, notices = Event.objects.count(), Notice.objects.count()
    tasks.recheck(world.installation)
    run_checks()
    assert (NonConformity.objects.count(), Event.objects.count(), Notice.objects.count()) == (
        1,
        events,
        notices,
    )


def test_an_exceedance_after_the_notification_is_notified_anew(world):
    first = exceedance(world)
    actions.send_notification(nonconformity=first, by=world.editor)
    assert calibrate(world, first.instrument, 1.1, date=in_days(0)).nonconformity.number == 2


@pytest.mark.parametrize("withdrawn", [True, False])
def test_a_mistyped_calibration_leaves_nothing_to_notify(world, withdrawn):
    nonconformity = exceedance(world)
    calibration = nonconformity.checks.get().calibration
    if withdrawn:
        withdraw_calibration(calibration=calibration, reason="Wrong meter", by=world.editor)
    else:
        save_calibration(calibration=calibration, points=SAMPLE_2025, by=world.editor)
    run_checks()
    assert is_unfounded(draft_notification(nonconformity))


def test_a_successor_is_held_to_the_tier_of_the_meter_it_replaced(world):
    meter = approved_meter(world)
    successor = replace_instrument(instrument=meter, successor=draft_successor(meter), by=world.editor)
    assert calibrate(world, successor, 0.9, date=in_days(0)).nonconformity.instrument == successor
    assert calibrate(world, add_instrument(world, "Spare"), 0.9).outcome == "not-in-version"


def test_a_failed_job_can_be_retried(world, run_jobs):
    meter = approved_meter(world)
    add_calibration(world, meter, 0.9, date=in_days(0))
    Job.objects.filter(status="queued").update(status="failed")
    assert "did not finish" in fragment(world, meter)
    with run_jobs():
        client_of(world.editor).post(reverse("monitoring:retry", args=[meter.installation_id, meter.pk]))
    assert "Above the limit" in fragment(world, meter)


def test_a_result_that_the_engine_refuses_does_not_hold_up_the_next_check(world):
    meter = approved_meter(world)
    absurd = add_calibration(world, meter, date=in_days(-1))
    absurd.points[0]["reading"] = 1e200
    absurd.save()
    assert calibrate(world, meter, 0.9, date=in_days(0)).outcome == "missed"
    assert CalibrationCheck.objects.get(calibration=absurd).outcome == "not-calculable"
