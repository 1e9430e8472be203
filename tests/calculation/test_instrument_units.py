import pytest

from apps.calculation import assess
from tests.calculation.builders import balance, case, codes, formula, line, measured, stream


def device(unit, **size):
    return {"id": "device", "unit": unit, "uncertainty": {"basis": "components", "components": [size]}}


def read(amount, unit, **fields):
    return line(amount, None, unit=unit, instrument="device", **fields)


@pytest.mark.parametrize(
    ("instrument", "amount", "unit"),
    [
        (device("kg", absolute=20), 1, "t"),
        (device("t", absolute=0.02), 1000, "kg"),
        (device("kg", full_scale_pct=0.05, full_scale=40_000), 1, "t"),
        (device("m³", absolute=0.02), 1000, "l"),
        (device(None, absolute=20), 1000, "t"),
        (device("mm", pct=2), 1, "t"),
    ],
)
def test_an_amount_is_converted_to_the_readings_unit(instrument, amount, unit):
    figures = measured(balance(read(amount, unit)), instruments=[instrument])
    assert (figures["uncertainty_pct"], figures["tier_achieved"]) == (pytest.approx(2), 3)


def test_a_line_with_no_unit_is_in_the_streams():
    figures = measured(balance(read(1000, None)), instruments=[device("t", absolute=0.02)], unit="kg")
    assert figures["uncertainty_pct"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("own", "amount", "value", "unit", "pct"),
    [
        ("K", 3, 26.85, "degC", 1),
        ("°C", 3, 300, "K", 1),
        ("bar", 0.05, 3.98675, "barg", 1),
        ("mbarg", 50, 500, "kPa", 1),
        ("kg/m3", 8.4, 0.84, "kg/l", 1),
        ("%", 1, 0.5, "fraction", 2),
    ],
)
def test_a_difference_has_no_zero_point(own, amount, value, unit, pct):
    measurement = formula("x", x={"value": value, "unit": unit, "instrument": "device"})
    figures = measured(measurement, instruments=[device(own, absolute=amount)])
    assert figures["uncertainty_pct"] == pytest.approx(pct)


def test_a_calorimeter_in_gj_serves_a_calorific_value_in_tj():
    factors = [
        {"id": "ncv", "value": 0.025, "instrument": "device"},
        {"id": "emission_factor", "value": 95, "exact": True},
    ]
    calorimeter = device("MJ/kg", absolute=0.5)
    figures = measured(balance(), instruments=[calorimeter], unit="t", calculation_factors=factors)
    assert figures["calculation_factors"][0]["uncertainty_pct"] == pytest.approx(2)


@pytest.mark.parametrize(
    "measurement",
    [
        balance(read(1000, "l")),
        balance(line(unit="l"), stocks=[{"id": "tank", "capacity": 10, "unit": "l", "instrument": "device"}]),
    ],
)
def test_unlike_kinds_give_no_figure_and_say_why(measurement):
    result = assess(case(stream(measurement), instruments=[device("mm", absolute=5)]))
    [figures] = result["source_streams"]
    assert (figures["verdict"], figures["uncertainty_pct"]) == ("incomplete", None)
    assert codes(result) == {"instrument-unit-unlike"}
    assert "is in mm, which cannot be converted to l" in result["findings"][0]["message"]
