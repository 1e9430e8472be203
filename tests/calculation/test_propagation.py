"""Balances and formulas against JCGM 100, EA-4/02 and hand arithmetic."""

import math

import pytest
from pytest import approx

from apps.calculation import assess

from .builders import balance, case, codes, formula, given, line, measured, meter, normal, rectangular, stream

H2_INPUTS = {"V": normal(4.999, 0.0032), "I": normal(0.019661, 9.5e-6), "p": normal(1.04446, 7.5e-4)}
H2_CORRELATIONS = [("V", "I", -0.36), ("V", "p", 0.86), ("I", "p", -0.65)]


def test_jcgm_100_h2():
    result = measured(formula("V * cos(p) / I", H2_CORRELATIONS, **H2_INPUTS))
    assert result["quantity"] == approx(127.73217)
    assert result["standard_uncertainty"] == approx(0.0699787, rel=1e-5)
    assert sum(row["share_pct"] for row in result["budget"]) == approx(100)
    squares = sum(row["standard_uncertainty"] ** 2 for row in result["budget"])
    assert squares + result["covariance"] == approx(0.0699787**2, rel=1e-5)
    assert measured(formula("V * cos(p) / I", **H2_INPUTS))["standard_uncertainty"] == approx(
        0.194118, rel=1e-5
    )


def test_ea_4_02_s2():
    inputs = {
        "standard": normal(10000005, 22.5),
        "drift": rectangular(0, 15),
        "difference": normal(20, 25 / math.sqrt(3)),
        "eccentricity": rectangular(0, 10),
        "buoyancy": rectangular(0, 10),
    }
    result = measured(formula(" + ".join(inputs), **inputs))
    assert result["quantity"] == 10000025
    assert result["standard_uncertainty"] == approx(29.2617, rel=1e-5)


@pytest.mark.parametrize("reading", [1, 10, 100])
def test_a_percentage_follows_the_reading(reading):
    assert 2 * measured(balance(line(reading, 1)))["standard_uncertainty"] == approx(reading / 100)


@pytest.mark.parametrize("text", ["x + x", "2 * x", "3*x - x", "x * x / x * 2"])
def test_an_input_is_one_variable_however_often_it_is_written(text):
    assert measured(formula(text, x=normal(5, 0.1)))["standard_uncertainty"] == approx(0.2)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x**2", -9),
        ("2**-1*x", 1.5),
        ("x**2**0", 3),
        ("x-2-3", -2),
        ("x/2/3", 0.5),
        ("1e1*(x+.5)", 35),
        (" x\n+ 1.", 4),
    ],
)
def test_precedence_is_that_of_mathematics(text, value):
    assert measured(formula(text, x=given(3, 1)))["quantity"] == approx(value)


def test_ids_may_be_keywords_or_in_any_alphabet():
    assert measured(formula("in * маса", **{"in": given(2, 3), "маса": given(5, 4)}))[
        "uncertainty_pct"
    ] == approx(5)


def test_an_exact_input_needs_no_derivative():
    exact = {"value": 0, "exact": True}
    assert measured(formula("x + sqrt(zero)", x=given(4, 1), zero=exact))["uncertainty_pct"] == approx(1)


def test_absolute_components_hold_for_each_reading():
    readings = {"id": "loads", "amounts": [300, 0, 400], "uncertainty": [{"pct": 1}, {"absolute": 4}]}
    each = [5, 4, math.hypot(4, 4)]
    assert measured(balance(readings))["uncertainty_pct"] == approx(sum(each) / 7)
    assert measured(balance(readings | {"correlated": False}))["uncertainty_pct"] == approx(
        math.hypot(*each) / 7
    )


def test_one_instrument_adds_linearly_whatever_the_sign():
    lines = line(500, 0, "in", instrument="meter"), line(100, 0, "out", instrument="meter", direction="out")
    result = measured(balance(*lines), instruments=[meter(2)])
    assert result["uncertainty_pct"] == approx(3)
    assert [(row["id"], row["members"]) for row in result["budget"]] == [("meter", ["in", "out"])]


def test_a_line_is_not_grouped_with_an_instrument_of_the_same_id():
    lines = line(300, 0, "a", instrument="meter"), line(400, 1, "meter")
    assert measured(balance(*lines), instruments=[meter(1)])["uncertainty_pct"] == approx(5 / 7)


def test_a_factor_is_one_variable_and_applies_only_where_it_says():
    lines = line(100, 3, "a"), line(50, 2, "b", direction="out"), line(100, 1, "c")
    factor = {"id": "f", **given(2, 1), "power": 2, "applies_to": ["a", "b"]}
    result = measured(balance(*lines, factors=[factor]))
    assert result["quantity"] == 300
    assert 2 * result["standard_uncertainty"] == approx(math.hypot(12, 4, 1, 2 * 0.01 * 200))


def test_a_stock_is_read_twice_at_full_capacity():
    tank = {"id": "tank", "capacity": 400, "opening": 100, "closing": 300, "uncertainty": [{"pct": 1}]}
    result = measured(balance(line(1000, 1), stocks=[tank]))
    assert result["quantity"] == 800
    assert result["uncertainty_pct"] == approx(math.sqrt(100 + 2 * 16) / 8)
    assert result["worst_case_pct"] == approx(math.hypot(10, 8) / 8)


def test_a_million_readings():
    readings = {"id": "log", "amounts": [2.0, 4] * 500_000, "uncertainty": [{"pct": 1}], "correlated": False}
    result = measured(balance(readings))
    assert result["uncertainty_pct"] == approx(math.sqrt(500_000 * 20) / 3e6)
    assert result["worst_case_pct"] == approx(1)
    assert [term["readings"] for term in result["terms"]] == [1_000_000]


def test_tiny_figures_do_not_underflow_into_a_perfect_result():
    assert measured(formula("x * 1e120", x=given(1e-200, 9)))["uncertainty_pct"] == approx(9)


def test_a_forgotten_input_and_a_cancelled_uncertainty_are_pointed_out():
    assert "input-unused" in codes(assess(case(stream(formula("x", x=given(1, 1), y=given(1, 9))))))
    assert "uncertainty-cancels" in codes(assess(case(stream(formula("1 + x**2", x=normal(0, 1))))))
