"""What happens in the register after approval must not soften the checks."""

import pytest

from apps.calibrations.actions import withdraw_calibration
from apps.calibrations.points import Point
from apps.instruments.actions import draft_successor, replace_instrument
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements.builders import line, measure, one_meter
from tests.monitoring.builders import approved_meter, calibrate, last_year, signed_check
from tests.monitoring.test_yearly import LAST_YEAR, approve, old_meter, streams_of
from tests.reviews.builders import change

# 3 % off at the bottom of the approved range of 200 to 1000, and good above it.
BAD_AT_LOW_FLOW = [Point(200, 206, 0.2), Point(500, 500, 0.2), Point(1000, 1000, 0.2)]
NARROW = {"points": [Point(500, 500, 0.1), Point(600, 600, 0.1)]}
BY_ANYONE = {"result_pct": 0.1, "competence": "", "accreditation": ""}


def test_narrowing_the_used_range_hides_no_point_from_the_check_after_calibration(world):
    meter = approved_meter(world)
    change(meter, world.editor, used_min=500)
    assert calibrate(world, meter, points=BAD_AT_LOW_FLOW).outcome == "missed"


def test_narrowing_the_used_range_hides_no_point_from_the_yearly_check(world):
    meter = old_meter(world)
    change(meter, world.editor, used_min=500)
    add_calibration(world, meter, points=BAD_AT_LOW_FLOW, date=last_year(1, 1))
    assert streams_of(signed_check(world, LAST_YEAR))[0]["actual"]["uncertainty_pct"] == pytest.approx(6.4)


@pytest.mark.parametrize("fields", [NARROW, BY_ANYONE])
@pytest.mark.parametrize(("basis", "outcome"), [("calibration", "unproven"), ("legal", "met")])
def test_a_calibration_that_does_not_serve_proves_nothing(world, basis, outcome, fields):
    meter = old_meter(world, basis, unit="m3/h", used_min=200, used_max=1000)
    add_calibration(world, meter, date=last_year(1, 1), **fields)
    check = signed_check(world, LAST_YEAR)
    assert (streams_of(check)[0]["actual"]["uncertainty_pct"], check.outcome) == (pytest.approx(1), outcome)


def test_a_calibration_that_does_not_serve_can_still_show_a_fault(world):
    add_calibration(world, old_meter(world), date=last_year(1, 1), **BY_ANYONE | {"result_pct": 2})
    assert signed_check(world, LAST_YEAR).outcome == "missed"


def test_withdrawing_the_approved_calibration_leaves_a_lapse_until_the_next(world):
    meter = add_instrument(world, basis="calibration", installed_date=last_year(1, 1))
    relied_on = add_calibration(world, meter, date=last_year(1, 1))
    one_meter(world, instrument=meter)
    approve(world)
    assert signed_check(world, LAST_YEAR).outcome == "met"
    withdraw_calibration(calibration=relied_on, reason="It was another meter’s.", by=world.editor)
    assert signed_check(world, LAST_YEAR, note="Withdrawn.").outcome == "unproven"


@pytest.mark.parametrize(("tonnes", "pct"), [(0.2, 20), (0.005, 1)])
def test_the_worse_of_two_scales_counts_whatever_their_units(world, tonnes, pct):
    component = {"name": "Scale", "size": "absolute", "value": 10}
    fields = {"kind": "scale", "unit": "kg", "components": [component], "installed_date": in_days(-900)}
    scale = add_instrument(world, basis="components", range_max=3000, **fields)
    measure(world, world.stream, unit="t", lines=[line("loads", scale, 1, "t")])
    approve(world)
    successor = draft_successor(scale)
    successor.installed_date, successor.basis, successor.unit = last_year(7, 1), "components", "t"
    successor.components = [component | {"value": tonnes}]
    replace_instrument(instrument=scale, successor=successor, by=world.editor)
    assert streams_of(signed_check(world, LAST_YEAR))[0]["actual"]["uncertainty_pct"] == pytest.approx(pct)
