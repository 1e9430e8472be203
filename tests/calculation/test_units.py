import pytest
from pytest import approx

from apps.calculation import assess

from .builders import balance, case, codes, faults, formula, given, line, measured, stream

AT = "source_streams[0].measurement"


def factor(kind, value, unit, **fields):
    stated = {"exact": True} if "uncertainty" not in fields else {}
    return {"id": kind, "kind": kind, "value": value, "unit": unit, **stated, **fields}


@pytest.mark.parametrize(
    ("value", "unit"), [(0.84, "t/m3"), (0.84, "kg/l"), (840, "kg/m³"), (0.00084, "t/l")]
)
def test_litres_to_tonnes(value, unit):
    measurement = balance(line(750_000, unit="l"), factors=[factor("density", value, unit)])
    assert measured(measurement, unit="t")["quantity"] == approx(630)


def test_a_density_may_apply_to_the_volumes_alone():
    tank = {"id": "tank", "unit": "m3", "capacity": 10, "opening": 10, "uncertainty": [{"pct": 1}]}
    density = factor("density", 850, "kg/m3", applies_to=["tank"])
    measurement = balance(line(91_500, unit="kg"), stocks=[tank], factors=[density])
    assert measured(measurement, unit="t")["quantity"] == approx(100)


def test_celsius_and_gauge_pressure_become_absolute():
    temperature = factor("temperature", 20, "degC", uncertainty=[{"absolute": 1}])
    pressure = factor("pressure", 4, "barg", uncertainty=[{"absolute": 0.05}], ambient=1)
    result = measured(balance(line(1000, unit="m3"), factors=[temperature, pressure]), unit="Nm3")
    assert result["quantity"] == approx(1000 * 5 / 1.01325 * 273.15 / 293.15)
    assert [term["uncertainty_pct"] for term in result["terms"]] == approx([1, 100 / 293.15, 1])
    assert result["uncertainty_pct"] == approx((2 + (100 / 293.15) ** 2) ** 0.5)


def test_stated_reference_conditions_are_used_and_are_not_normal_ones():
    conditions = [factor("temperature", -10, "degC", reference=20), factor("pressure", 0, "kPag")]
    measurement = balance(line(1000, unit="m3"), factors=conditions)
    assert measured(measurement, unit="thousand m3")["quantity"] == approx(293.15 / 263.15)
    assert "reference-conditions-differ" in codes(assess(case(stream(measurement, unit="Nm3"))))


def test_a_converter_may_stand_for_pressure_and_temperature():
    measurement = balance(line(1000, unit="m3"), factors=[factor("other", 5, "Nm3/m3")])
    assert measured(measurement, unit="thousand Nm3")["quantity"] == approx(5)


@pytest.mark.parametrize(("value", "unit", "absolute"), [(20, "%", 2), (0.2, None, 0.02)])
def test_wet_to_dry(value, unit, absolute):
    moisture = factor("moisture", value, unit, uncertainty=[{"absolute": absolute}])
    result = measured(balance(line(1000, 6), factors=[moisture]))
    assert (result["quantity"], result["uncertainty_pct"]) == approx((800, 6.5))


def test_a_formulas_input_in_celsius_is_made_absolute_once():
    temperature = {"value": 20, "unit": "degC", "uncertainty": [{"absolute": 1}]}
    assert measured(formula("273.15 / t", t=temperature))["uncertainty_pct"] == approx(100 / 293.15)
    twice = case(stream(formula("1 / (273.15 + t)", t=temperature)))
    assert faults(twice) == [(f"{AT}.formula", "already-absolute")]


def test_a_density_a_thousand_times_off():
    measurement = balance(line(unit="l"), factors=[factor("density", 840, "kg/l")])
    assert "factor-implausible" in codes(assess(case(stream(measurement, unit="t"))))


@pytest.mark.parametrize(
    ("measurement", "unit", "path", "code"),
    [
        (balance(line(unit="t"), line(id="b", unit="l")), "t", "lines[1].unit", "unlike-units"),
        (balance(line(unit="t"), line(id="b", unit="l")), None, "lines[1].unit", "unlike-units"),
        (balance(line(unit="t"), line(id="b")), "t", "lines[1].unit", "unit-missing"),
        (balance(line(unit="m3")), "Nm3", "lines[0].unit", "unlike-units"),
        (
            balance(line(unit="t"), factors=[factor("density", 1, "t/m3")]),
            "t",
            "lines[0].unit",
            "unlike-units",
        ),
        (balance(factors=[factor("temperature", -300, "degC")]), None, "factors[0].value", "above"),
        (balance(factors=[factor("temperature", 20, None)]), None, "factors[0].unit", "not-a-choice"),
        (balance(factors=[factor("temperature", 290, "K", power=-1)]), None, "factors[0].power", "above"),
        (balance(factors=[factor("moisture", 12, None)]), None, "factors[0].value", "below"),
        (formula("a + b", a=given(1, 1, unit="t"), b=given(1, 1, unit="l")), "t", "formula", "unlike-sum"),
    ],
)
def test_refused_units(measurement, unit, path, code):
    assert faults(case(stream(measurement, unit=unit))) == [(f"{AT}.{path}", code)]


@pytest.mark.parametrize(
    ("rulebook", "unit", "warned"),
    [
        ("eu-2021", "l", True),
        ("eu-2021", "m³", True),
        ("eu-2021", "t", False),
        ("eu-2021", "Nm3", False),
        ("ua-2020", "thousand m3", False),
        ("ua-2020", "l", True),
    ],
)
def test_a_tier_reached_on_an_unconverted_volume_is_warned_of(rulebook, unit, warned):
    # The guidance's example 7 has 0.21 % in litres, but 3.007 % in the tonnes that its tier is judged on.
    result = assess(case(stream(balance(line(unit=unit)), unit=unit), rulebook=rulebook))
    assert ("volume-unconverted" in codes(result)) is warned


def test_a_volume_needs_no_conversion_where_it_is_corrected_or_no_tier_is_required():
    conditions = [factor("temperature", 10, "degC"), factor("pressure", 0, "kPag")]
    corrected = stream(balance(line(unit="m3"), factors=conditions), unit="m3")
    small = stream(balance(line(unit="l")), "small", size="de-minimis")
    assert "volume-unconverted" not in codes(assess(case(corrected, small)))
