import pytest

from apps.calculation import assess
from apps.calculation.rulebooks import rulebook

from .builders import balance, case, codes, example, first, formula, given, line, meter, source, stream

THRESHOLDS = [
    (kind.id, tier, limit)
    for kind in rulebook("eu-2021").stream_types.values()
    for tier, limit in kind.thresholds.items()
    if limit
]


def outcome(pct, type="solid-fuel", size="major", **fields):
    result = assess(case(stream(balance(line(1234.5, pct)), type=type, size=size), **fields))
    return result["source_streams"][0], codes(result)


@pytest.mark.parametrize(("type_id", "tier", "limit"), THRESHOLDS)
def test_both_sides_of_every_threshold(type_id, tier, limit):
    lower = tier - 1 or None
    for pct, expected in ((limit * (1 - 1e-7), tier), (limit, lower), (limit * (1 + 1e-7), lower)):
        result, raised = outcome(pct, type_id)
        assert (result["tier_achieved"], "on-threshold" in raised) == (expected, pct == limit)


@pytest.mark.parametrize(("gas", "limits"), [("CO2", [10, 7.5, 5, 2.5]), ("N2O", [10, 7.5, 5])])
def test_both_sides_of_every_threshold_for_sources(gas, limits):
    for tier, limit in enumerate(limits, start=1):
        for pct, expected in ((limit - 1e-6, tier), (limit, tier - 1 or None)):
            result = assess(case(emission_sources=[source(pct, gas)]))
            assert result["emission_sources"][0]["tier_achieved"] == expected


@pytest.mark.parametrize("pct", [1.5, 1.5 - 1e-12, 1.5 + 1e-12])
@pytest.mark.parametrize(
    ("fields", "tier"),
    [({}, 3), ({"rulebook": "ua-2020"}, 4), ({"options": {"accept_on_threshold": True}}, 4)],
)
def test_equality_is_judged_to_nine_digits(pct, fields, tier):
    result, raised = outcome(pct, **fields)
    assert result["tier_achieved"] == tier
    assert "on-threshold" in raised


@pytest.mark.parametrize(
    ("pct", "size", "average", "verdict"),
    [
        (1, "major", 600_000, "met"),
        (2, "major", 600_000, "needs-justification"),
        (4, "major", 600_000, "needs-improvement-plan"),
        (4, "major", 100_000, "needs-justification"),
        (7, "major", 100_000, "needs-improvement-plan"),
        (7, "minor", 600_000, "needs-justification"),
        (8, "minor", 600_000, "no-tier"),
        (8, "de-minimis", 600_000, "not-required"),
        (7, "major", 10_000, "met"),
    ],
)
def test_verdict(pct, size, average, verdict):
    assert outcome(pct, size=size, average=average)[0]["verdict"] == verdict


@pytest.mark.parametrize(
    ("measured", "verdict"),
    [
        (source(4), "needs-justification"),
        (source(6), "not-allowed"),
        (source(9, size="minor"), "needs-justification"),
        (source(11), "no-tier"),
        (source(11, method="fall-back"), "fall-back"),
    ],
)
def test_verdict_of_a_source(measured, verdict):
    assert (
        assess(case(average=600_000, emission_sources=[measured]))["emission_sources"][0]["verdict"]
        == verdict
    )


def test_a_source_may_not_rest_on_a_simplified_route():
    stack = source(1) | {"measurement": formula("x", x={"value": 5, "instrument": "meter"})}
    result = assess(case(instruments=[meter()], emission_sources=[stack]))
    assert result["emission_sources"][0]["verdict"] == "incomplete"
    assert "simplified-route-not-allowed" in codes(result)


@pytest.mark.parametrize(
    "measurement",
    [
        balance(line(pct=0)),
        balance(factors=[{"id": "density", "value": 0.84}]),
        formula("x * y", x=given(1, 1), y={"value": 2}),
        formula("x", x={"value": 2, "exact": True}),
        formula("x", x=given(2, 0)),
        formula("x", x={"value": 2, "exact": True}, unused=given(1, 1)),
        formula("5"),
    ],
)
def test_nothing_is_exact_by_silence(measurement):
    result = assess(case(stream(measurement)))
    row = result["source_streams"][0]
    assert (row["uncertainty_pct"], row["tier_achieved"], row["verdict"]) == (None, None, "incomplete")
    assert "uncertainty-missing" in codes(result)
    assert first(case(stream(measurement, size="de-minimis")))["verdict"] == "not-required"
    assert first(case(stream(measurement, type="cement-kiln-dust"), average=40_000))["verdict"] == "met"


@pytest.mark.parametrize(
    ("capacities", "size", "fields", "raised"),
    [
        ([49.99], "major", {}, False),
        ([50], "major", {}, True),
        ([25, 25], "minor", {}, True),
        ([500], "de-minimis", {}, False),
        ([500], "major", {"average": 1000}, False),
        ([500], "major", {"average": 1000, "rulebook": "ua-2020"}, True),
    ],
)
def test_stores_of_five_per_cent_must_be_assessed(capacities, size, fields, raised):
    stocks = [{"id": f"store-{index}", "capacity": capacity} for index, capacity in enumerate(capacities)]
    measurement = balance(stocks=stocks, factors=[{"id": "density", "value": 0.00084, "exact": True}])
    result = assess(case(stream(measurement, size=size), **fields))
    assert ("stock-not-assessed" in codes(result)) is raised
    assert result["source_streams"][0]["uncertainty_pct"] == pytest.approx(1)


def test_an_inadmissible_instrument_spoils_only_the_streams_that_use_it():
    factor = {"id": "carbon_content", "value": 0.8, "instrument": "meter"}
    streams = stream(balance(), "a", calculation_factors=[factor]), stream(balance(), "b")
    result = assess(case(*streams, instruments=[meter(expired=True)]))
    assert [row["verdict"] for row in result["source_streams"]] == ["incomplete", "met"]


def test_independence_that_decides_needs_a_reason_only_where_it_decides():
    document = example("gd4-figure-5")
    assert first(document)["independence_reasons_missing"] == ["import-1", "tank"]
    document["source_streams"][0]["measurement"]["lines"][0]["independence_reason"] = "A new meter each time"
    assert first(document)["independence_reasons_missing"] == ["tank"]
    # A third of the size, the tank leaves the stream in tier 4 even when its readings are correlated.
    document["source_streams"][0]["measurement"]["stocks"][0]["capacity"] = 500
    result = assess(document)
    assert result["source_streams"][0]["independence_reasons_missing"] == []
    assert "independence-decides" in codes(result)
    assert "independence-decides" not in codes(assess(example("gd4-example-7")))


def test_a_stated_correlation_between_uses_of_one_instrument_needs_a_reason():
    use = {"instrument": "meter", "correlated": False}
    measurement = formula("a - b", [("a", "b", 1)], a={"value": 100, **use}, b={"value": 60, **use})
    result = assess(case(stream(measurement), instruments=[meter(1)]))
    row = result["source_streams"][0]
    assert (row["uncertainty_pct"], row["worst_case_pct"]) == pytest.approx((1, 1))
    assert row["independence_reasons_missing"] == ["a", "b"]
    assert result["findings"][0]["values"]["correlated_pct"] == 4


def test_a_verdict_on_an_assumed_value_says_so():
    assert "assumed-rule" in codes(assess(example("ua-cement")))
    assert "assumed-rule" not in codes(assess(example("ua-route-2")))
