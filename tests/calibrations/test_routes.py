import pytest

from apps.calibrations.actions import withdraw_calibration
from apps.calibrations.points import Point
from apps.calibrations.standing import standing_of
from tests.instruments.builders import add_calibration, add_instrument, in_days


def judged(instrument, days=0):
    """The obstacles, once the engine is seen to agree with them."""
    route = standing_of(instrument, in_days(days)).chosen
    assert bool(route.result and route.result["admissible"]) == (not route.obstacles)
    return route.obstacles


def figure(instrument):
    return standing_of(instrument).chosen.result["uncertainty_pct"]


def change_row(instrument, code, **values):
    next(row for row in instrument.checklist if row["code"] == code).update(values)


@pytest.mark.parametrize(
    ("basis", "fields", "obstacle"),
    [
        ("legal", {"verified_until_date": in_days(-1)}, "verification-lapsed"),
        ("legal", {"verified_until_date": None}, "no-verification"),
        ("legal", {"legal_control": False}, "not-verified"),
        ("legal", {"calibratable": False}, "not-calibratable"),
        ("specification", {"conditions_source": ""}, "no-conditions"),
        ("specification", {"checklist": []}, "checklist-open"),
        ("specification", {"used_max": None}, "checklist-open"),
        ("specification", {"used_min": 49}, "checklist-failed"),
        ("specification", {"medium": ""}, "no-medium"),
        ("specification", {"quality_procedure": ""}, "no-procedure"),
        ("specification", {"legal_control": True, "verified_until_date": in_days(-1)}, "verification-lapsed"),
        ("calibration", {"used_min": 100}, "range-not-covered"),
        ("calibration", {"used_min": 100, "controlled_by": "partner"}, "range-not-covered"),
        ("calibration", {"kind": "other", "interval_months": None}, "no-interval"),
        ("default", {"installed_date": in_days(-26 * 365)}, "too-old"),
        ("default", {"installed_date": in_days(-26 * 365), "life_years": 40}, "too-old"),
        ("default", {"installed_date": None}, "no-age"),
    ],
)
def test_one_fault_closes_the_route(world, basis, fields, obstacle):
    instrument = add_instrument(world, basis=basis)
    assert judged(instrument) == []
    vars(instrument).update(fields)
    assert judged(instrument) == [obstacle]


@pytest.mark.parametrize("controlled_by", ["operator", "partner"])
def test_a_calibration_holds_through_its_last_day_and_no_check_prolongs_it(world, controlled_by):
    instrument = add_instrument(world, basis="specification", controlled_by=controlled_by)
    add_calibration(world, instrument, date=in_days(-2), due_date=in_days(10))
    add_calibration(world, instrument, date=in_days(-1), is_check=True)
    assert (judged(instrument, 10), judged(instrument, 11)) == ([], ["calibration-lapsed"])


@pytest.mark.parametrize("controlled_by", ["operator", "partner"])
def test_a_withdrawn_calibration_leaves_none(world, controlled_by):
    instrument = add_instrument(world, basis="specification", controlled_by=controlled_by)
    withdraw_calibration(calibration=instrument.calibrations.get(), reason="Wrong meter", by=world.editor)
    assert judged(instrument) == ["no-calibration"]


def test_a_calibration_that_contradicts_the_maker_closes_the_route(world):
    instrument = add_instrument(world, basis="specification", pct=1)
    points = [Point(200, 197, 0.1), Point(1000, 1000, 0.1)]
    add_calibration(world, instrument, date=in_days(-1), points=points, competence="")
    assert judged(instrument) == ["laboratory", "error-above-figure"]


def test_the_default_value_binds_the_guidances_own_conditions(world):
    turbine = add_instrument(world, basis="default", interval_months=120)
    assert judged(turbine, 5 * 366) == ["calibration-lapsed"]
    change_row(turbine, "filter", answer="not-relevant", note="Clean gas")
    assert judged(turbine) == []
    change_row(turbine, "overload", answer="not-relevant", note="Never mind")
    assert judged(turbine) == ["checklist-failed"]

    converter = add_instrument(world, "EVC-1", "default", kind="evci")
    assert judged(converter) == []
    change_row(converter, "pressure", specified_max=70, used_max=12)
    assert judged(converter) == ["checklist-failed"]

    orifice = add_instrument(world, "FO-1", "default", kind="orifice")
    change_row(orifice, "upstream", used_min=49)
    assert judged(orifice) == ["checklist-failed"]
    assert judged(add_instrument(world, "FO-2", "default", kind="orifice", used_min=199)) == [
        "load-outside-table"
    ]


def test_a_makers_figure_for_a_new_instrument_takes_drift(world):
    instrument = add_instrument(world, basis="specification", pct=4, specified_in_service=False)
    assert figure(instrument) == pytest.approx((16 + 25) ** 0.5)
    instrument.drift_pct = 3
    assert figure(instrument) == pytest.approx(5)


def test_a_weighbridges_limit_follows_from_its_interval_and_load(world):
    scale = {"accuracy_class": "scale-III", "scale_interval": 20, "national_factor": 2, "gross_load": 40_000}
    instrument = add_instrument(world, kind="weighbridge", tare_load=15_000, **scale)
    assert figure(instrument) == pytest.approx((40 + 40) / 25_000 * 100)


def test_ukraine_has_its_own_route_and_no_expert_judgement(world):
    site = world.add_installation("Example works", rulebook="ua-2020")
    own = {"legal_mpe_pct": 1, "mpe_factor": 1.5, "mpe_factor_reason": "Ten years of verifications"}
    legal = add_instrument(world, pct=2, installation=site, **own)
    assert (standing_of(legal).chosen.code, figure(legal)) == ("RO-2", 1.5)
    expert = {
        "basis": "specification",
        "conditions_source": "expert",
        "expert_reason": "Indoors, steady flow",
    }
    assert judged(add_instrument(world, "FT-2", installation=site, **expert)) == ["no-expert-judgement"]
    assert judged(add_instrument(world, "FT-2", **expert)) == []


def test_a_closed_route_does_not_open_as_a_starting_component_alone(world):
    instrument = add_instrument(world, pct=3, verified_until_date=in_days(-1))
    instrument.basis, instrument.starting_basis = "components", "legal"
    assert judged(instrument) == ["adds-nothing"]
    instrument.components = [{"name": "Ageing", "value": 4}]
    assert (judged(instrument), figure(instrument)) == ([], pytest.approx(5))


def test_an_open_route_alone_is_no_full_assessment_either(world):
    instrument = add_instrument(world)
    instrument.basis, instrument.starting_basis = "components", "legal"
    route = standing_of(instrument).chosen
    assert (route.obstacles, route.admissible, route.result["route"]) == (["adds-nothing"], False, "CO-1")


def test_a_flow_meters_full_scale_error_counts_at_its_lowest_flow(world):
    component = {"name": "Transmitter", "size": "full-scale", "value": 0.5, "full_scale": 1600}
    instrument = add_instrument(world, basis="components", components=[component], unit="m3/h", used_min=200)
    assert figure(instrument) == pytest.approx(4)
