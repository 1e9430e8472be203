"""The next tier, analyses, unreasonable cost and improvement reports."""

import math

import pytest
from pytest import approx

from apps.calculation import (
    CaseError,
    correlation_rule,
    factor_tier_required,
    minimum_analyses,
    next_improvement_report,
    next_tier,
    one_third_rule,
    unreasonable_cost,
)

from .builders import balance, case, example, first, formula, given, line, stream


def test_example_7_needs_a_better_density_and_nothing_else_will_do():
    result = next_tier(example("gd4-example-7"), "mass")
    density, *others = result["contributors"]
    assert (result["tier"], result["threshold_pct"], density["id"]) == (3, 2.5, "density-sampling")
    assert (density["current_pct"], density["needed_pct"]) == approx((3, math.sqrt(2.5**2 - 0.209496751**2)))
    assert [(row["reachable"], row["needed_pct"]) for row in others] == [(False, None)] * 2


@pytest.mark.parametrize("r", [0.6, -0.6])
def test_the_needed_figure_lands_on_the_threshold_with_correlations_too(r):
    def document(pct):
        return case(stream(formula("a * b", [("a", "b", r)], a=given(3, pct), b=given(5, 1))))

    needed = next_tier(document(6), "fuel", tier=4)["contributors"][0]["needed_pct"]
    assert first(document(needed))["uncertainty_pct"] == approx(1.5)


def test_an_absolute_contributor_is_answered_in_its_unit():
    document = case(stream(balance(line(100, 0, uncertainty=[{"absolute": 4}]))))
    assert next_tier(document, "fuel")["contributors"][0]["needed_absolute"] == approx(2.5)


def test_there_is_nothing_above_the_highest_tier():
    result = next_tier(example("gd4-coal"), "coal")
    assert (result["tier"], result["reached"], result["contributors"]) == (None, True, [])


def test_one_third_rule():
    # s = 1 about a mean of 100; t = 2.7764 for four degrees of freedom; (2.7764 / 0.5)² = 30.8.
    result = one_third_rule(
        "eu-2021", [99, 99, 100, 101, 101], 1.5, material="natural-gas", analyses_per_year=30
    )
    assert (result["uncertainty_pct"], result["limit_pct"]) == approx((2.776445, 0.5))
    assert (result["met"], result["analyses_needed"], result["plan_met"]) == (False, 31, False)
    assert (result["minimum"]["per_year"], result["fewer_than_minimum"]) == (52, True)
    assert one_third_rule("eu-2021", [0.1, 0.1, 0.1], 1.5)["met"]


@pytest.mark.parametrize(
    ("material", "amounts", "per_year", "complete"),
    [
        ("coal", {"quantity_t": 280_000}, 14, True),
        ("coal", {"quantity_t": 280_001}, 15, True),
        ("coal", {"quantity_t": 100}, 6, True),
        ("other-material", {"quantity_t": 9e9}, 4, False),
        ("other-material", {"emissions_t": 500_000}, 10, True),
        ("other-gas", {}, 365, True),
    ],
)
def test_annex_vii(material, amounts, per_year, complete):
    result = minimum_analyses("eu-2021", material, **amounts)
    assert (result["per_year"], result["complete"]) == (per_year, complete)


def test_an_empirical_correlation_counts_only_within_a_third_and_under_the_2021_rules():
    assert correlation_rule("eu-2021", 1.5, uncertainty_pct=0.5)["met"]
    assert not correlation_rule("eu-2021", 1.5, uncertainty_pct=0.501)["met"]
    assert not correlation_rule("eu-2012", 1.5, uncertainty_pct=0.1)["met"]


def test_a_correlations_bias_counts():
    result = correlation_rule("eu-2021", 7.5, predicted=[100, 101, 102], analysed=[99, 100, 101])
    assert (result["bias"], result["uncertainty_pct"]) == approx((1, 4.302653 * math.sqrt(1.5)))


@pytest.mark.parametrize(
    ("factor", "changes", "tier"),
    [
        ("ncv", {}, 3),
        ("oxidation_factor", {}, 1),
        ("ncv", {"category": "A"}, 2),
        ("ncv", {"stream_type": "commercial-standard-fuel"}, 2),
        ("ncv", {"category": "A", "low_emitter": True}, 1),
        ("ncv", {"stream_class": "de-minimis"}, None),
    ],
)
def test_the_tier_that_a_calculation_factor_needs(factor, changes, tier):
    situation = {"stream_type": "solid-fuel", "stream_class": "minor", "category": "B", "low_emitter": False}
    assert factor_tier_required("eu-2021", factor, **situation | changes)["tier"] == tier


@pytest.mark.parametrize(("year", "benefit", "unreasonable"), [(2023, 7200, True), (2024, 28_800, False)])
def test_unreasonable_cost(year, benefit, unreasonable):
    result = unreasonable_cost(
        "eu-2021",
        year,
        emissions_t=120_000,
        investment_eur=60_000,
        life_years=5,
        uncertainty_pct=2.8,
        threshold_pct=2.5,
    )
    assert (result["annual_cost_eur"], result["benefit_eur"]) == approx((12_000, benefit))
    assert result["unreasonable"] is unreasonable


@pytest.mark.parametrize(
    ("cost", "tonnes", "low_emitter", "unreasonable"),
    [
        (4000, 1, False, False),
        (4001, 1, False, True),
        (1001, 1, True, True),
        (8000, 10_000, False, False),
        (8001, 10_000, False, True),
    ],
)
def test_a_cost_must_pass_both_the_floor_and_the_benefit(cost, tonnes, low_emitter, unreasonable):
    result = unreasonable_cost(
        "eu-2021", 2026, emissions_t=tonnes, running_cost_eur=cost, low_emitter=low_emitter
    )
    assert result["unreasonable"] is unreasonable


@pytest.mark.parametrize(
    ("category", "last", "due"),
    [("A", 2019, "2023-06-30"), ("A", 2024, "2029-06-30"), ("C", 2026, "2028-06-30")],
)
def test_next_improvement_report(category, last, due):
    assert next_improvement_report("eu-2021", category, last)["due_date"] == due


@pytest.mark.parametrize(
    ("call", "path"),
    [
        (lambda: one_third_rule("eu-2021", [1], 1.5), "analyses"),
        (lambda: one_third_rule("eu-2021", [1, math.nan], 1.5), "analyses[1]"),
        (lambda: one_third_rule("eu-2021", [0, 0], 1.5), "analyses"),
        (lambda: correlation_rule("eu-2021", 1.5, predicted=[1, 2], analysed=[1, 2, 3]), "predicted"),
        (lambda: unreasonable_cost("eu-2021", 2026, emissions_t=1, life_years=0), "life_years"),
        (lambda: next_tier(example("gd4-coal"), "gas"), "stream_id"),
        (lambda: next_tier(example("gd4-coal"), "coal", tier=5), "tier"),
    ],
)
def test_refused_arguments(call, path):
    with pytest.raises(CaseError) as caught:
        call()
    assert caught.value.faults[0].path == path
