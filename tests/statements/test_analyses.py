import pytest
from django.core.exceptions import ValidationError

from apps.core.errors import Refused
from apps.statements.models import AnalysisSeries
from apps.statements.pasting import parse_series
from apps.statements.snapshot import claims
from tests.statements.builders import declare
from tests.statements.documents import blocked, evaluated, freeze, fuel_case, text_of

# Mean 25 and s = √0.005; with t = 2.776 for 4 degrees of freedom one analysis has 0.785 %.
STEADY = [25.0, 25.1, 24.9, 25.0, 25.0]
SCATTERED = [25, 26, 24, 25, 25]
COAL = fuel_case(1, amount=280_000, stream={"unit": "t"})


def add_series(world, stream, **answers):
    defaults = {"factor": "ncv", "material": "coal", "analysed": STEADY}
    return declare(AnalysisSeries, stream, world.editor, **defaults | answers)


def outcome_of(series, case):
    return evaluated(series.stream, case)["analyses"]["series"][str(series.pk)]


def test_steady_coal_needs_3_analyses_where_the_minimum_is_14(world, fuel):
    found = outcome_of(add_series(world, fuel), COAL)
    assert found["uncertainty_pct"] == pytest.approx(0.7853, abs=1e-4)
    assert (found["limit_pct"], found["analyses_needed"], found["minimum"]["per_year"]) == (0.5, 3, 14)
    documents = freeze(world.installation, COAL)
    assert list(claims(documents, "fuel")) == ["analyses"]
    assert "Past analyses: 25; 25.1; 24.9; 25; 25" in text_of(documents, "fuel")
    assert "The law gives no formula." in text_of(documents, "fuel")
    assert "Analyses needed a year 3 Minimum frequency a year" in text_of(documents, "fuel")


@pytest.mark.parametrize(
    ("analysed", "planned", "outcome"),
    [
        (STEADY, 3, "fewer-analyses"),
        (STEADY, 2, "too-few-analyses"),
        (SCATTERED, 14, "minimum-stands"),  # the rule would ask for 247
        (SCATTERED, 13, "too-few-analyses"),
    ],
)
def test_the_plan_must_meet_the_rule_or_the_minimum(world, fuel, analysed, planned, outcome):
    series = add_series(world, fuel, analysed=analysed, per_year=planned)
    assert outcome_of(series, COAL)["outcome"] == outcome
    assert bool(blocked(fuel, COAL)) == (outcome == "too-few-analyses")


@pytest.mark.parametrize(
    ("tonnes", "outcome", "least"), [(None, "minimum-unknown", 6), (2e5, "minimum-stands", 10)]
)
def test_litres_are_not_taken_for_tonnes(world, fuel, tonnes, outcome, least):
    series = add_series(world, fuel, analysed=SCATTERED, material="fuel-oil", quantity_t=tonnes)
    found = outcome_of(series, fuel_case(1, amount=1e7, stream={"unit": "l"}))
    assert (found["outcome"], found["minimum"]["per_year"]) == (outcome, least)


@pytest.mark.parametrize(("mean", "outcome"), [(56, "correlation-within"), (55, "correlation-above")])
def test_a_correlation_against_analyses(world, fuel, mean, outcome):
    predicted = [mean + error for error in (0.1, -0.1, 0.1, -0.1, 0)]
    series = add_series(world, fuel, method="correlation", analysed=[mean] * 5, predicted=predicted)
    found = outcome_of(series, COAL)
    assert (found["uncertainty_pct"], found["outcome"]) == (pytest.approx(27.764 / mean, abs=1e-4), outcome)


def test_correlations_count_only_where_the_rulebook_has_the_rule(world, fuel):
    series = add_series(world, fuel, method="stated", uncertainty_pct=0.5)
    assert outcome_of(series, COAL)["outcome"] == "correlation-within"
    assert evaluated(fuel, COAL | {"rulebook": "eu-2012"}) == {}
    older = world.add_stream(installation=world.add_installation("Older", rulebook="eu-2012"))
    with pytest.raises(Refused, match="no one-third rule"):
        add_series(world, older, method="stated", uncertainty_pct=0.5)


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"analysed": [25]}, "analysed"),
        ({"analysed": [0, 0]}, "analysed"),
        ({"analysed": [25, "26"]}, "analysed"),
        ({"analysed": [25, 1e200]}, "analysed"),
        ({"material": "granite"}, "material"),
        ({"method": "correlation", "predicted": [25, 25]}, "predicted"),
    ],
)
def test_series_that_cannot_be_judged_are_refused(world, fuel, answers, field):
    with pytest.raises(Refused) as refusal:
        add_series(world, fuel, **answers)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("text", "sign", "values"),
    [
        ("25.1\r\n\r\n24,9\n", "", [25.1, 24.9]),
        ("25,1\t24,9\n1 025;3 %", "", [25.1, 24.9, 1025, 3]),
        ("48,125\n47,98", "", [48.125, 47.98]),
        ("48,125\n47,980", ",", [48.125, 47.98]),
        ("48,125\n47,980", ".", [48_125, 47_980]),
    ],
)
def test_pasted_figures(text, sign, values):
    assert parse_series(text, sign) == values


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("NCV\n25.1", "Line 1: “NCV” is not a number."),
        ("25.1\n\n24.9\tn/a", "Line 3, cell 2: “n/a” is not a number."),
        ("25.1\n-3", "Line 2: An analysis cannot be negative."),
        ("48,125\n47.9", "Line 1: “48,125” can be read in two ways. Choose the decimal sign below."),
        ("1\n" * 10_001, "There are too many entries. The limit is 10\u00a0000."),
    ],
    ids=["heading", "cell", "negative", "ambiguous", "too-many"],
)
def test_pasting_errors_name_their_place(text, error):
    with pytest.raises(ValidationError) as refusal:
        parse_series(text)
    assert refusal.value.messages == [error]
