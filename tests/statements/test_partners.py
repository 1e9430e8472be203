import pytest

from apps.statements.models import SupplierFactors, SupplierQuantity
from tests.statements.builders import COSTS, compare_partner, declare, justify
from tests.statements.documents import blocked, evaluated, freeze, fuel_case, metered_case, text_of

BETTER = {"has_own": True, "tier_as_high": True, "more_reliable": True, "less_risk": True}
WORST_CASE = {"worst_case_known": True, "basis": "The loosest legal class.", "beats_own": True}


def test_a_partners_instrument_needs_the_comparison(world, fuel):
    assert evaluated(fuel, metered_case())["partner"] == {"outcome": "partner-unanswered", "blocks": True}


@pytest.mark.parametrize("relief", [{"average": 24_999}, {"stream": {"size": "de-minimis"}}, {"meter": {}}])
def test_who_is_relieved_of_the_comparison(world, fuel, relief):
    assert evaluated(fuel, metered_case(**relief)) == {}


@pytest.mark.parametrize(
    ("answers", "outcome", "blocks"),
    [
        ({}, "partner-only", False),
        (BETTER, "partner-better", False),
        (BETTER | {"tier_as_high": False}, "own-instrument-better", True),
        (BETTER | {"more_reliable": False}, "own-instrument-better", True),
        (BETTER | {"less_risk": False}, "own-instrument-better", True),
        ({"from_invoices": True, "independent": True}, "partner-only", False),
        ({"from_invoices": True, "independent": False}, "partner-not-independent", True),
    ],
)
def test_the_comparison(world, fuel, answers, outcome, blocks):
    compare_partner(fuel, world.editor, **answers)
    assert evaluated(fuel, metered_case())["partner"] == {"outcome": outcome, "blocks": blocks}


def test_answers_are_shown_in_words_and_only_along_the_path(world, fuel):
    compare_partner(fuel, world.editor, less_risk=True)
    text = text_of(freeze(world.installation, metered_case()), "fuel")
    assert "Do you take the amounts from invoices? No" in text
    assert "less exposed" not in text


@pytest.mark.parametrize(
    ("meter_pct", "answers", "outcome", "blocks"),
    [
        (1, WORST_CASE | {"worst_case_pct": 1.4}, "worst-case-meets", False),
        (3, WORST_CASE | {"worst_case_pct": 3}, "worst-case-lower", False),
        (1, WORST_CASE | {"worst_case_pct": 1.5}, "worst-case-unused", True),
        (1, WORST_CASE | {"worst_case_pct": 1, "beats_own": False}, "own-instrument-better", True),
        (1, WORST_CASE | {"worst_case_pct": 7.5}, "fall-back-needed", True),
        (1, {"worst_case_known": False}, "fall-back-needed", True),
    ],
)
def test_the_path_for_the_quantity(world, fuel, meter_pct, answers, outcome, blocks):
    declare(SupplierQuantity, fuel, world.editor, **answers)
    found = evaluated(fuel, metered_case(meter_pct))
    assert (found["supplier-quantity"]["outcome"], found["supplier-quantity"]["blocks"]) == (outcome, blocks)
    assert ("tier" in found) == (outcome == "worst-case-lower")


def test_the_path_ends_in_fall_back_and_is_dropped_with_an_own_meter(world, fuel):
    declare(SupplierQuantity, fuel, world.editor, worst_case_known=False)
    found = evaluated(fuel, metered_case(stream={"method": "fall-back"}))
    assert found["supplier-quantity"] == {"outcome": "fall-back-applied", "blocks": False}
    assert evaluated(fuel, metered_case(meter={})) == {}


@pytest.mark.parametrize(
    ("answers", "situation", "outcome", "problems"),
    [
        ({"proven": True}, {}, "supplier-analyses", 0),
        ({"instead": "own-analyses"}, {}, "own-analyses", 0),
        ({"instead": "defaults"}, {"average": 50_000}, "defaults-suffice", 0),
        ({"instead": "defaults"}, {"stream": {"type": "commercial-standard-fuel"}}, "defaults-suffice", 0),
        ({"instead": "defaults"}, {}, "defaults-need-justification", 1),
        ({"instead": "nothing"}, {}, "fall-back-needed", 1),
        ({"instead": "nothing"}, {"stream": {"size": "de-minimis"}}, "estimate-suffices", 0),
    ],
)
def test_the_path_for_calculation_factors(world, fuel, answers, situation, outcome, problems):
    declare(SupplierFactors, fuel, world.editor, **{"proven": False} | answers)
    assert evaluated(fuel, fuel_case(1, **situation))["supplier-factors"]["outcome"] == outcome
    assert len(blocked(fuel, fuel_case(1, **situation))) == problems


@pytest.mark.parametrize(("running", "problems"), [(84_000, 1), (84_001, 0)])
def test_default_values_are_weighed_against_one_per_cent_of_the_emissions(world, fuel, running, problems):
    # 1 % × 120 000 t × 80 € = 96 000 €, against 12 000 € + the running cost.
    declare(SupplierFactors, fuel, world.editor, proven=False, instead="defaults")
    justify(fuel, world.editor, "default-factors", running_cost_eur=running, **COSTS)
    assert len(blocked(fuel, fuel_case(1))) == problems
