import math
import tracemalloc

import pytest
from pytest import approx

from apps.calculation import assess

from .builders import (
    balance,
    case,
    codes,
    example,
    faults,
    first,
    formula,
    line,
    measured,
    meter,
    normal,
    rectangular,
    stream,
)

TRIALS = 400_000
ROOT_3 = math.sqrt(3)


def simulated(measurement, **fields):
    return measured(measurement, TRIALS, **fields)["monte_carlo"]


def half_width(check):
    return (check["high"] - check["low"]) / 2


def four_rectangles(last):
    # The examples sum to zero, which has no percentage, so they are moved to 100.
    unit = rectangular(0, ROOT_3)
    return formula("100 + a + b + c + d", a=unit, b=unit, c=unit, d=rectangular(0, last))


@pytest.mark.parametrize(
    "measurement",
    [
        four_rectangles(ROOT_3),
        balance(
            {
                "id": "a",
                "amount": 25,
                "count": 4,
                "correlated": False,
                "uncertainty": rectangular(0, ROOT_3)["uncertainty"],
            }
        ),
    ],
)
def test_jcgm_101_9_2_3(measurement):
    check = simulated(measurement)
    assert (check["mean"], check["standard_uncertainty"]) == approx((100, 2), abs=0.01)
    assert half_width(check) == approx(3.87941, abs=0.015)
    assert check["agrees"]


def test_jcgm_101_9_2_4():
    result = measured(four_rectangles(10 * ROOT_3), TRIALS)
    assert 1.96 * result["standard_uncertainty"] == approx(19.9, abs=0.05)
    assert result["monte_carlo"]["standard_uncertainty"] == approx(10.149, abs=0.03)
    assert half_width(result["monte_carlo"]) == approx(17.0, abs=0.05)


def test_jcgm_101_9_4_disagrees_with_first_order_and_the_verdict_stands():
    document = case(stream(formula("a**2 + b**2", a=normal(0.010, 0.005), b=normal(0, 0.005))))
    result = assess(document, TRIALS)
    row = result["source_streams"][0]
    check = row.pop("monte_carlo")
    assert (row["quantity"], row["standard_uncertainty"]) == approx((100e-6, 100e-6))
    assert (check["mean"], check["standard_uncertainty"]) == approx((150e-6, 111.8e-6), rel=0.01)
    assert "monte-carlo-disagrees" in codes(result)
    assert row == first(document)


@pytest.mark.parametrize("name", ["gd4-example-3", "gd4-example-6", "gd4-example-7", "gd4-figure-5"])
def test_the_guidances_examples_agree_with_first_order(name):
    for row in assess(example(name), 100_000)["source_streams"]:
        assert row["monte_carlo"]["standard_uncertainty"] == approx(row["standard_uncertainty"], rel=0.01)
        assert row["monte_carlo"]["agrees"]


@pytest.mark.parametrize(("shape", "reach"), [("rectangular", 0.95), ("triangular", 1 - math.sqrt(0.05))])
def test_a_group_shares_one_draw_signed_as_the_worst_case(shape, reach):
    scale = meter() | {
        "uncertainty": {"basis": "components", "components": [{"pct": 1, "distribution": shape}]}
    }
    lines = (
        line(50, 0, "in", count=10, instrument="meter"),
        line(100, 0, "out", instrument="meter", direction="out"),
    )
    assert half_width(simulated(balance(*lines), instruments=[scale])) == approx(6 * reach, rel=0.01)


@pytest.mark.parametrize(("amounts", "ratio"), [([1.0] * 5000, 1.96), ([1.0] * 5000 + [1e6], 0.95 * ROOT_3)])
def test_many_readings_become_one_normal_unless_one_dominates(amounts, ratio):
    components = [{"pct": 1, "distribution": "rectangular"}]
    check = simulated(
        balance({"id": "a", "amounts": amounts, "correlated": False, "uncertainty": components})
    )
    assert half_width(check) / check["standard_uncertainty"] == approx(ratio, rel=0.01)


def test_independent_triangular_readings():
    components = [{"absolute": math.sqrt(6), "distribution": "triangular"}]
    check = simulated(balance(line(pct=0, count=9, correlated=False, uncertainty=components)))
    assert (check["mean"], check["standard_uncertainty"]) == approx((9000, 3), abs=0.02)


@pytest.mark.parametrize("shape", [normal(10, 1), rectangular(10, ROOT_3)])
@pytest.mark.parametrize("r", [1, 0.9, -1])
def test_stated_correlations_up_to_one_and_with_an_exact_input(shape, r):
    pairs = [("a", "b", r), ("a", "c", 0.5), ("b", "c", 0.5 * r)]
    result = measured(formula("a - b + c", pairs, a=shape, b=shape, c={"value": 5, "exact": True}), 100_000)
    assert result["standard_uncertainty"] == approx(math.sqrt(2 - 2 * r))
    assert result["monte_carlo"]["standard_uncertainty"] == approx(math.sqrt(2 - 2 * r), rel=0.01, abs=1e-6)


def test_one_seed_gives_one_result_whatever_stands_beside_it():
    alone, beside = case(stream(balance())), case(stream(balance(), "other"), stream(balance()))
    check = first(alone, 70_000, seed=7)["monte_carlo"]
    assert check == assess(beside, 70_000, seed=7)["source_streams"][1]["monte_carlo"]
    assert check["mean"] != first(alone, 70_000, seed=8)["monte_carlo"]["mean"]


def test_histogram_and_progress():
    heard = []
    check = first(case(stream(balance(line(1000, 2)))), TRIALS, progress=heard.append)["monte_carlo"]
    edges, counts = check["histogram"]["edges"], check["histogram"]["counts"]
    assert len(edges) == len(counts) + 1
    assert sum(counts) == approx(TRIALS, rel=0.002)
    assert edges[counts.index(max(counts))] == approx(1000, abs=3)
    assert check["uncertainty_pct"] == approx(1.96, rel=0.01)
    assert len(heard) > 5
    assert heard == sorted(heard)
    assert heard[-1] == 1


def test_memory_stays_far_below_that_of_the_trials():
    tracemalloc.start()
    try:
        measured(balance(), 5_000_000)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000 * 8 / 3
    finally:
        tracemalloc.stop()


def test_trials_without_a_value_are_counted_and_left_out():
    result = assess(case(stream(formula("sqrt(x)", x=normal(1, 1)))), 100_000)
    assert result["source_streams"][0]["monte_carlo"]["undefined_trials"] == approx(15_866, rel=0.03)
    assert "monte-carlo-undefined" in codes(result)


def test_an_unknown_uncertainty_has_no_check():
    assert measured(balance(line(pct=0)), 1000)["monte_carlo"] is None


@pytest.mark.parametrize(("trials", "code"), [(-1, "at-least"), (10**12, "at-most"), (True, "not-integer")])
def test_refused_trials(trials, code):
    assert faults(case(), trials) == [("monte_carlo_trials", code)]


def test_too_much_work_is_refused_before_it_starts():
    many = balance(*(line(id=str(index)) for index in range(500)))
    assert faults(case(stream(many)), 10**8) == [("monte_carlo_trials", "too-many-draws")]
