"""What must hold for any model, with GTC as a second opinion."""

import copy
import random

import GTC
import numpy as np
import pytest
from pytest import approx

from .builders import balance, formula, line, measured, meter, normal

pytestmark = pytest.mark.parametrize("seed", range(40))


def random_expression(chance, inputs, depth):
    """A formula that is positive everywhere, and its value in GTC."""
    if depth == 0:
        return chance.choice(list(inputs.items()))
    (a, x), (b, y) = (random_expression(chance, inputs, chance.randrange(depth)) for _ in range(2))
    return chance.choice(
        [
            lambda: (f"({a} + {b})", x + y),
            lambda: (f"({a} * {b})", x * y),
            lambda: (f"({a} / {b})", x / y),
            lambda: (f"sqrt({a})", GTC.sqrt(x)),
            lambda: (f"log(1 + {a})", GTC.log(1 + x)),
            lambda: (f"exp(sin({a}) - cos({b}))", GTC.exp(GTC.sin(x) - GTC.cos(y))),
            lambda: (f"abs(-{a})", GTC.magnitude(-x)),
            lambda: (f"tan(1 / (1 + {a}))", GTC.tan(1 / (1 + x))),
            lambda: (f"({a} ** cos({b}))", x ** GTC.cos(y)),
        ]
    )()


def test_formulas_agree_with_gtc(seed):
    chance = random.Random(seed)
    figures = {name: (chance.uniform(0.5, 3), chance.uniform(0.001, 0.1)) for name in "abcd"}
    inputs = {name: GTC.ureal(*pair, independent=False) for name, pair in figures.items()}
    matrix = np.corrcoef(np.random.default_rng(seed).normal(size=(4, 6)))
    pairs = [("abcd"[i], "abcd"[j], float(matrix[i, j])) for i in range(4) for j in range(i)]
    for a, b, r in pairs:
        GTC.set_correlation(r, inputs[a], inputs[b])
    text, expected = random_expression(chance, inputs, 5)
    result = measured(
        formula(f"a * {text}", pairs, **{name: normal(*pair) for name, pair in figures.items()})
    )
    expected = inputs["a"] * expected
    assert (result["quantity"], result["standard_uncertainty"]) == approx((expected.x, expected.u), rel=1e-9)


def random_balance(chance):
    instruments = [meter(chance.uniform(0.2, 8), f"meter-{index}") for index in range(3)]

    def use():
        return {"instrument": chance.choice(instruments)["id"], "correlated": chance.random() < 0.5}

    lines = [
        line(chance.uniform(500, 900), 0, f"in-{i}", count=chance.randint(1, 9), **use()) for i in range(3)
    ]
    lines.append(
        {"id": "out", "amounts": [chance.uniform(0, 90) for _ in range(4)], "direction": "out", **use()}
    )
    stock = {"id": "tank", "capacity": 300, "opening": chance.uniform(0, 300), "closing": 150, **use()}
    factor = {"id": "f", "value": chance.uniform(0.8, 1.2), "power": chance.choice([-1, 0.5, 2]), **use()}
    factor["applies_to"] = chance.sample(["in-0", "in-1", "out", "tank"], 2)
    return balance(*lines, stocks=[stock], factors=[factor]), instruments


def test_independent_balances_agree_with_gtc(seed):
    measurement, instruments = random_balance(random.Random(seed))
    fractions = {item["id"]: item["uncertainty"]["mpes_pct"] / 200 for item in instruments}

    def reading(part, value, size=None):
        part["correlated"] = False
        return GTC.ureal(value, (size or value) * fractions[part["instrument"]])

    (tank,), (factor,) = measurement["stocks"], measurement["factors"]
    parts = {"tank": reading(tank, tank["opening"], 300) - reading(tank, tank["closing"], 300)}
    for item in measurement["lines"]:
        total = sum(
            reading(item, amount) for amount in item.get("amounts") or [item["amount"]] * item["count"]
        )
        parts[item["id"]] = -total if item["id"] == "out" else total
    multiplier = reading(factor, factor["value"]) ** factor["power"]
    expected = sum(
        part * multiplier if name in factor["applies_to"] else part for name, part in parts.items()
    )
    result = measured(measurement, instruments=instruments)
    assert (result["quantity"], result["standard_uncertainty"]) == approx((expected.x, expected.u), rel=1e-9)


def test_scale_and_order_make_no_difference(seed):
    chance = random.Random(seed)
    measurement, instruments = random_balance(chance)
    other, scale = copy.deepcopy(measurement), 10 ** chance.uniform(-12, 12)
    for part in other["lines"] + other["stocks"]:
        for key in part.keys() & {"amount", "amounts", "capacity", "opening", "closing"}:
            part[key] = (np.array(part[key]) * scale).tolist()
    chance.shuffle(other["lines"])
    expected = measured(measurement, instruments=instruments)["uncertainty_pct"]
    assert measured(other, instruments=instruments[::-1])["uncertainty_pct"] == approx(expected, rel=1e-9)


def test_correlated_is_never_below_uncorrelated(seed):
    measurement, instruments = random_balance(random.Random(seed))
    before = measured(measurement, instruments=instruments)
    for part in measurement["lines"] + measurement["stocks"] + measurement["factors"]:
        part["correlated"] = True
        after = measured(measurement, instruments=instruments)
        assert after["uncertainty_pct"] >= before["uncertainty_pct"] * (1 - 1e-12)
        assert after["worst_case_pct"] == approx(before["worst_case_pct"])
        before = after
    assert before["uncertainty_pct"] == approx(before["worst_case_pct"])


def test_a_better_instrument_never_lowers_a_tier(seed):
    chance = random.Random(seed)
    measurement, instruments = random_balance(chance)
    achieved = []
    for _ in range(6):
        achieved.append(measured(measurement, instruments=instruments)["tier_achieved"] or 0)
        chance.choice(instruments)["uncertainty"]["mpes_pct"] *= chance.uniform(0.1, 1)
    assert achieved == sorted(achieved)
