import datetime

import pytest

from apps.evidence.references import references_in
from apps.statements.actions import save_statement
from apps.statements.models import ImprovementReporting
from apps.statements.snapshot import blockers, claims
from tests.calculation import builders as cases
from tests.statements.builders import COSTS, PLAN, add_device, justify
from tests.statements.documents import blocked, evaluated, freeze, fuel_case, html_of, metered_case, text_of

FALL_BACK = {"method": "fall-back", "emissions_t": 10_000}


def test_a_met_tier_needs_and_shows_nothing(world, fuel):
    documents = freeze(world.installation, metered_case(1, meter={}))
    assert blockers(world.installation, documents) == []
    assert html_of(documents, "fuel").strip() == html_of(documents, "").strip() == ""


def test_a_missed_tier_blocks_until_it_is_justified(world, fuel):
    assert blocked(fuel, fuel_case()) == [
        "Fuel: The required tier is missed, and that needs a justification."
    ]
    justify(fuel, world.editor)
    assert blocked(fuel, fuel_case()) == []
    assert list(claims(freeze(world.installation, fuel_case()), "fuel")) == ["tier"]


@pytest.mark.parametrize(
    ("year", "benefit", "outcome"), [(2023, 7200, "cost-unreasonable"), (2024, 28_800, "cost-reasonable")]
)
def test_the_same_cost_justifies_in_2023_and_not_in_2024(world, fuel, year, benefit, outcome):
    justify(fuel, world.editor, target_tier=3, **COSTS)
    found = evaluated(fuel, fuel_case(year=year))["tier"]
    assert found["cost"]["annual_cost_eur"] == 12_000
    assert found["cost"]["benefit_eur"] == pytest.approx(benefit)
    assert (found["outcome"], found["uncosted_tiers"]) == (outcome, [4])
    assert bool(blocked(fuel, fuel_case(year=year))) == (year == 2024)


@pytest.mark.parametrize(("running", "outcome"), [(16_800, "cost-reasonable"), (16_801, "cost-unreasonable")])
def test_a_cost_must_exceed_the_benefit_of_28_800(world, fuel, running, outcome):
    justify(fuel, world.editor, target_tier=3, running_cost_eur=running, **COSTS)
    assert evaluated(fuel, fuel_case())["tier"]["outcome"] == outcome


@pytest.mark.parametrize(
    ("investment", "outcome"), [(20_000, "cost-below-floor"), (20_005, "cost-unreasonable")]
)
def test_a_small_cost_is_never_unreasonable(world, fuel, investment, outcome):
    justify(fuel, world.editor, target_tier=3, **COSTS | {"investment_eur": investment, "emissions_t": 100})
    assert evaluated(fuel, fuel_case())["tier"]["outcome"] == outcome


def test_a_cost_for_a_tier_since_reached_justifies_nothing(world, fuel):
    justify(fuel, world.editor, target_tier=3, **COSTS)
    assert evaluated(fuel, fuel_case(2))["tier"]["outcome"] == "cost-outdated"
    assert blocked(fuel, fuel_case(2))


@pytest.mark.parametrize(
    ("plan", "outcome"),
    [
        ({}, "plan-missing"),
        ({"plan": "A new meter."}, "plan-missing"),
        (PLAN | {"plan_date": datetime.date(2025, 12, 31)}, "plan-expired"),
        (PLAN | {"plan_date": datetime.date(2026, 1, 1)}, "infeasible"),
    ],
)
def test_three_tiers_short_needs_an_improvement_plan(world, fuel, plan, outcome):
    justify(fuel, world.editor, **plan)
    found = evaluated(fuel, fuel_case(6))["tier"]
    assert (found["outcome"], found["blocks"]) == (outcome, outcome != "infeasible")


def test_no_tier_cannot_be_justified(world, fuel):
    justify(fuel, world.editor, **PLAN)
    assert "Even tier 1 is missed" in blocked(fuel, fuel_case(8))[0]
    assert freeze(world.installation, fuel_case(8)).dossier["statements"]["streams"] == {}


def test_a_source_below_what_can_be_excused_blocks(world, stack):
    justify(stack, world.editor, **PLAN)
    add_device(stack, world.editor)
    assert blocked(stack, cases.case(emission_sources=[cases.source(6)])) == []
    assert "lower than any justification" in blocked(stack, cases.case(emission_sources=[cases.source(9)]))[0]


def test_a_tolerated_route_is_offered_a_justification_without_blocking(world, fuel):
    meter = {"uncertainty": {"basis": "specification", "mpes_pct": 1}, "steps_met": cases.ALL_STEPS}
    case = metered_case(meter=meter, rulebook="ua-2020")
    assert evaluated(fuel, case) == {
        "route": {"outcome": "route-unjustified", "blocks": False, "routes": ["RO-3a"]}
    }
    assert evaluated(fuel, metered_case(meter=meter)) == {}
    justify(fuel, world.editor, "route", **COSTS)
    assert evaluated(fuel, case)["route"]["cost"]["benefit_eur"] == pytest.approx(0.01 * 120_000 * 80)
    assert blocked(fuel, case) == []
    assert "Assumed rule" in text_of(freeze(world.installation, case), "fuel")


@pytest.mark.parametrize(("pct", "problems"), [(5, 0), (5.01, 1)])
def test_fall_back_holds_up_to_the_category_limit(world, fuel, pct, problems):
    case = fuel_case(pct, stream=FALL_BACK)
    assert len(blocked(fuel, case)) == problems + 1
    justify(fuel, world.editor, "fall-back")
    assert (
        blocked(fuel, case)
        == ["The whole installation’s uncertainty is above the fall-back limit."][:problems]
    )


def test_fall_back_blocks_while_the_whole_uncertainty_is_unknown(world, fuel):
    justify(fuel, world.editor, "fall-back")
    [problem] = blocked(fuel, fuel_case(1, stream={"method": "fall-back"}))
    assert problem.startswith("Fall-back needs the whole installation’s uncertainty")


def test_fall_back_needs_the_yearly_assessment(world, stack):
    justify(stack, world.editor, "fall-back", assessed_yearly=False)
    case = cases.case(emission_sources=[cases.source(4, method="fall-back")])
    assert blocked(stack, case) == [
        "Stack: Fall-back is allowed only if the uncertainty is assessed every year."
    ]


@pytest.mark.parametrize(("pct", "factor"), [(18, 10.5), (4, 1)])
def test_the_benefit_of_leaving_fall_back_is_never_nil(world, fuel, pct, factor):
    justify(fuel, world.editor, "fall-back", **COSTS)
    cost = evaluated(fuel, fuel_case(pct, stream=FALL_BACK))["fall-back"]["cost"]
    assert cost["benefit_eur"] == pytest.approx(factor / 100 * 120_000 * 80)


@pytest.mark.parametrize(
    ("average", "last_year", "due"),
    [(120_000, None, "2029-06-30"), (120_000, 2023, "2025-06-30"), (600_000, 2025, "2027-06-30")],
)
def test_the_next_improvement_report(world, fuel, average, last_year, due):
    if last_year:
        reporting = ImprovementReporting(installation=world.installation, last_year=last_year)
        save_statement(statement=reporting, by=world.editor)
    documents = freeze(world.installation, fuel_case(average=average))
    assert documents.dossier["evaluations"]["improvement_report"]["due_date"] == due
    assert f"due by 30 Jun {due[:4]}" in text_of(documents, "")


def test_only_what_the_result_calls_for_is_frozen(world, fuel):
    world.attach(justify(fuel, world.editor, **PLAN))
    met, short, far_short = (freeze(world.installation, fuel_case(pct)) for pct in (1, 2.8, 6))
    assert (met.dossier["statements"]["streams"], references_in(met.dossier)) == ({}, [])
    assert len(references_in(short.dossier)) == 1
    assert PLAN["plan"] not in str(short.dossier)
    assert PLAN["plan"] in text_of(far_short, "fuel")


def test_the_report_shows_the_sum_and_keeps_text_as_text(world, fuel, django_assert_num_queries):
    justify(fuel, world.editor, target_tier=3, explanation="<b>Too dear</b>", **COSTS)
    documents = freeze(world.installation, fuel_case(year=2023))
    with django_assert_num_queries(0):
        text = text_of(documents, "fuel").replace("&nbsp;", " ")
    assert "(2.8 % − 2.5 %) × 120 000 t × 20 €/t" in text
    assert "7 200 €" in text
    assert "It would cost unreasonably much" in text
    assert "&lt;b&gt;Too dear" in text
