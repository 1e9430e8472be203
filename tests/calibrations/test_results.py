from datetime import date

import pytest

from apps.calibrations import actions
from apps.calibrations.drift import drift_of
from apps.calibrations.due import due_dates
from apps.calibrations.points import Point, convert, result_of
from apps.calibrations.results import in_service_pct, result_for_period
from apps.calibrations.signals import calibration_saved
from apps.core.errors import Refused
from apps.instruments.actions import record_maintenance
from apps.instruments.models import Maintenance
from tests.instruments.builders import add_calibration, add_instrument, bare_instrument, in_days

SAMPLE = {
    date(2023, 5, 16): (200.4, 1001.5),
    date(2024, 5, 21): (200.7, 1002.8),
    date(2025, 6, 3): (200.7, 1004.1),
}


@pytest.fixture
def history(world):
    instrument = bare_instrument(world, unit="m3/h", used_min=200, used_max=1000)
    return [
        add_calibration(world, instrument, date=day, points=[Point(200, low, 0.25), Point(1000, high, 0.2)])
        for day, (low, high) in SAMPLE.items()
    ]


def test_the_sample_gives_its_published_result(history):
    latest = history[-1]
    assert latest.as_found.pct == latest.as_left.pct == pytest.approx(0.61)
    assert in_service_pct(latest.instrument, latest.as_left.pct) == pytest.approx(1.22)


def test_the_uncertainty_is_brought_to_two_standard_deviations():
    points = [Point(100, 99, 0.3, 3), Point(200, 200, expanded_uncertainty=0.5, coverage_factor=1)]
    result = result_of(points, "kg", None, as_left=False)
    assert [deviation.total_pct for deviation in result.deviations] == pytest.approx([1.2, 0.5])


def test_degrees_celsius_count_from_absolute_zero():
    points = [Point(0, 0.2, expanded_uncertainty=0.1), Point(40, 40, expanded_uncertainty=0.1)]
    assert result_of(points, "°C", None, as_left=False).pct == pytest.approx(0.3 / 273.15 * 100)


@pytest.mark.parametrize(
    ("used", "pct", "covers"),
    [((100, 1000), 1.1, True), ((99, 1000), 5.1, True), ((500, 600), 1.1, True), ((100, 1001), 1.1, False)],
)
def test_points_count_up_to_the_nearest_outside_the_used_range(used, pct, covers):
    points = [Point(10, 10.5, 0.1), Point(100, 101, 0.1), Point(1000, 1000, 0.1)]
    result = result_of(points, "kg", used, as_left=True)
    assert (result.pct, result.covers_used_range) == (pytest.approx(pct), covers)


@pytest.mark.parametrize(
    ("at_zero", "lowest", "pct"), [(5, 200, 2.1), (0, 200, 0.1), (5, 0, 0.1), (5, 1000, 0.1)]
)
def test_an_error_at_zero_counts_where_only_that_point_covers_the_lowest_use(at_zero, lowest, pct):
    # From 5 at zero to none at 1000 is 4 at 200, or 2 %. The uncertainty adds 0.1 %.
    points = [Point(0, at_zero, expanded_uncertainty=1), Point(1000, 1000, 0.1), Point(2000, 2000, 0.1)]
    result = result_of(points, "m3/h", (lowest, 2000), as_left=True)
    assert (result.pct, result.covers_used_range) == (pytest.approx(pct), True)


def test_units_convert_only_within_their_kind():
    assert convert(2, "t/h", "kg/h") == 2000
    assert convert(20, "°C", "K") == 293.15
    assert convert(1, "m3/h", "kg/h") is None


@pytest.mark.parametrize(
    "fields",
    [
        {"points": [Point(200, 200, 0.1)]},
        {"points": [Point(200, 200, 0.1), Point(200, 200.1, 0.1)]},
        {"points": [Point(0, 0, expanded_uncertainty=0.1), Point(200, 200, 0.1)]},
        {"is_check": True},
    ],
)
def test_a_check_never_counts(world, fields):
    check = add_calibration(world, bare_instrument(world), **fields)
    assert (check.counts, check.as_found, check.as_left) == (False, None, None)


def test_as_found_speaks_for_the_period_behind_and_as_left_for_the_one_ahead(world):
    instrument = bare_instrument(world)
    points = [Point(200, 204, 0.2, reading_as_left=200), Point(1000, 1000, 0.2, reading_as_left=1001)]
    add_calibration(world, instrument, date=date(2024, 6, 1), points=points)
    behind = result_for_period(instrument, date(2023, 1, 1), date(2023, 12, 31))
    ahead = result_for_period(instrument, date(2025, 1, 1), date(2025, 12, 31))
    assert (behind.stage, behind.in_service_pct) == ("as-found", pytest.approx(4.4))
    assert (ahead.stage, ahead.in_service_pct) == ("as-left", pytest.approx(0.6))


def test_drift_is_the_mean_rate_of_the_largest_change(history):
    first, second = 371 / 365.25, 378 / 365.25
    drift = drift_of(history, 12, 1.22)
    assert drift.per_year_pct == pytest.approx((0.15 / first + 0.13 / second) / 2)
    assert drift.uncertainty_pct == pytest.approx(
        (2 * (0.25 / first) ** 2 + 2 * (0.2 / second) ** 2) ** 0.5 / 2
    )
    # 0.137 + 0.221 a year: 0.61 grows 1.59-fold in a year, and reaches 1.22 in 20.4 months.
    assert (drift.adjustment_factor, drift.interval_months) == (1.6, 20)
    assert drift_of(history[1:], 12, 1.22) is None


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"date": in_days(2)}, "date"),
        ({"due_date": in_days(-40)}, "due_date"),
        ({"competence": "suitable"}, "suitability"),
        ({"points": [Point(20, 20_000, 1)]}, None),
        ({"points": [Point(1, 1, 0)]}, "expanded_uncertainty"),
        ({"points": [Point(1, float("nan"), 1)]}, "reading"),
        ({"points": [Point(1, 1, 1, 0.5)]}, "coverage_factor"),
        ({"points": [Point(1, 1, 1, reading_as_left=1), Point(2, 2, 1)]}, None),
    ],
)
def test_bad_input_is_refused_and_nothing_saved(world, fields, field):
    with pytest.raises(Refused) as refusal:
        add_calibration(world, bare_instrument(world), **fields)
    assert refusal.value.field == field
    assert not world.installation.calibrations.exists()


def test_every_change_is_announced(world):
    changes = []

    def listen(change, **kwargs):
        changes.append(change)

    calibration_saved.connect(listen)
    calibration = add_calibration(world, bare_instrument(world))
    actions.save_calibration(calibration=calibration, by=world.editor)
    actions.withdraw_calibration(calibration=calibration, reason="Wrong meter", by=world.editor)
    calibration_saved.disconnect(listen)
    assert changes == ["added", "changed", "withdrawn"]


def test_due_dates_span_installations_in_five_queries(world, django_assert_num_queries):
    other = world.add_installation("Example dryer")
    add_instrument(world, "WB-1", installation=other, evidence=False, verified_until_date=date(2030, 1, 31))
    meter = add_instrument(world, basis="calibration", installed_date=date(2020, 3, 1))
    add_calibration(world, meter, date=in_days(-1), due_date=in_days(100))
    work = Maintenance(
        installation=world.installation, instrument=meter, date=date(2025, 2, 1), work="Cleaned"
    )
    record_maintenance(maintenance=work, by=world.editor)
    with django_assert_num_queries(5):
        found = {(due.instrument.tag, due.kind): due.date for due in due_dates([world.installation, other])}
    assert found == {
        ("WB-1", "evidence"): None,
        ("WB-1", "verification"): date(2030, 1, 31),
        ("FT-101", "calibration"): in_days(100),
        ("FT-101", "maintenance"): date(2026, 2, 1),
        ("FT-101", "life-span"): date(2045, 3, 1),
    }
