import math

import pytest
from pytest import approx

from apps.calculation import assess

from .builders import balance, case, codes, example, first, formula, given, line, meter, source, stream


def factors(**values):
    return [
        {"id": name, **(value if isinstance(value, dict) else {"value": value})}
        for name, value in values.items()
    ]


def emitting(tonnes, id, pct=1, **fields):
    return stream(balance(line(pct=pct)), id, emissions_t=tonnes, **fields)


@pytest.mark.parametrize(
    ("values", "tonnes"),
    [
        ({"ncv": 0.043, "emission_factor": 74.1, "oxidation_factor": 0.99}, 43 * 74.1 * 0.99),
        ({"carbon_content": 0.5, "biomass_fraction": 0.25}, 500 * 3.664 * 0.75),
        ({"emission_factor": 0.44, "conversion_factor": 0.5}, 220),
        ({"ncv": 0.043}, None),
    ],
)
def test_emissions(values, tonnes):
    assert first(case(stream(balance(), calculation_factors=factors(**values))))["emissions_t"] == approx(
        tonnes
    )


def test_factors_count_for_the_installation_and_not_the_tier_even_with_stated_emissions():
    result = assess(case(emitting(5000, "a", 3, calculation_factors=factors(ncv=given(0.04, 4)))))
    assert result["source_streams"][0]["uncertainty_pct"] == approx(3)
    assert (result["installation"]["emissions_t"], result["installation"]["uncertainty_pct"]) == approx(
        (5000, 5)
    )


def test_wholly_biomass_fuel_emits_nothing_but_is_still_uncertain():
    wood = factors(emission_factor=2, biomass_fraction={"value": 1, "uncertainty": [{"absolute": 0.02}]})
    result = assess(case(emitting(3000, "coal"), stream(balance(), "wood", calculation_factors=wood)))
    assert result["installation"]["uncertainty_pct"] == approx(50 / 3000 * 100)


def test_a_shared_instrument_is_one_group_and_lines_of_the_same_id_are_not():
    weighed = balance(line(pct=0, instrument="meter"))
    shared = stream(weighed, "in", emissions_t=400), stream(weighed, "out", emissions_t=300, output=True)
    assert assess(case(*shared, instruments=[meter(1)]))["installation"]["uncertainty_pct"] == approx(7)
    apart = assess(case(emitting(400, "in"), emitting(300, "out", output=True)))["installation"]
    assert apart["uncertainty_pct"] == approx(5)
    assert [row["id"] for row in apart["budget"]] == ["in.line", "out.line"]


def test_stated_correlations_carry_into_the_installation():
    measurement = formula("a + b", [("a", "b", 0.5)], a=given(1, 2), b=given(1, 2))
    result = assess(case(stream(measurement, emissions_t=70, output=True)))
    assert result["installation"]["uncertainty_pct"] == approx(math.sqrt(3))


def test_transfers_count_negative_and_nothing_left_has_no_percentage():
    result = assess(case(emitting(1000, "a"), emission_sources=[source(2, "CO2-transfer")]))
    assert result["emission_sources"][0]["emissions_t"] == -1000
    installation = result["installation"]
    assert (installation["emissions_t"], installation["uncertainty_pct"]) == (0, None)
    assert installation["total_absolute_t"] == 1000


def test_an_n2o_source_ends_the_low_emitters_reliefs():
    assert assess(case(average=100, emission_sources=[source(2)]))["installation"]["low_emitter"]
    assert not assess(case(average=100, emission_sources=[source(2, "N2O")]))["installation"]["low_emitter"]


@pytest.mark.parametrize(("average", "limit"), [(40_000, 7.5), (100_000, 5), (600_000, 2.5)])
def test_the_fall_back_limit_may_be_reached_but_not_passed(average, limit):
    for pct, met in ((limit, True), (limit + 1e-6, False)):
        result = assess(case(emitting(777, "a", pct, method="fall-back"), average=average))
        assert result["installation"]["fall_back"] == {"limit_pct": limit, "met": met}
        assert ("fall-back-limit-exceeded" in codes(result)) is not met


@pytest.mark.parametrize(
    "other",
    [
        stream(balance(), "b"),
        emitting(5, "b", pct=0, size="de-minimis"),
        stream(balance(stocks=[{"id": "pile", "capacity": 900}]), "b", emissions_t=5),
    ],
)
def test_fall_back_is_undecided_while_anything_is_unknown_or_incomplete(other):
    assert (
        assess(case(emitting(900, "a", method="fall-back"), other))["installation"]["fall_back"]["met"]
        is None
    )


def test_fall_back_warns_of_factors_without_uncertainty():
    document = example("gd4-example-9")
    assert [(f["code"], f["subject"]) for f in assess(document)["findings"]] == [
        ("factor-uncertainty-missing", "source_streams[0]")
    ]
    document["source_streams"][0]["calculation_factors"] = factors(emission_factor=given(0.002, 1))
    assert not assess(document)["findings"]


@pytest.mark.parametrize(("reason", "missing"), [(" ", ["line"]), ("A new meter each time", [])])
def test_independence_that_keeps_the_fall_back_limit_needs_a_reason(reason, missing):
    # 5.25 % or 7.4 % is tier 1 either way, but beside a stream of 1 % only the first keeps the limit of 5 %.
    readings = balance(line(pct=7.4, count=2, correlated=False, independence_reason=reason))
    result = assess(case(stream(readings, method="fall-back", emissions_t=800), emitting(200, "other")))
    assert codes(result) & {"independence-decides", "independence-decides-fall-back"} == {
        "independence-decides-fall-back"
    }
    assert result["source_streams"][0]["independence_reasons_missing"] == missing


@pytest.mark.parametrize(
    ("size", "tonnes", "exceeded"),
    [
        ("de-minimis", 1999, False),
        ("de-minimis", 2000, True),
        ("minor", 9999, False),
        ("minor", 10_000, True),
    ],
)
def test_the_streams_of_a_class_must_together_stay_below_its_limit(size, tonnes, exceeded):
    small = emitting(tonnes - 500, "a", size=size), emitting(500, "b", size=size, output=True)
    result = assess(case(emitting(100_000 - tonnes, "main"), *small))
    assert ("class-limit-exceeded" in codes(result)) is exceeded


def test_a_minor_source_is_judged_by_itself():
    sources = [source(2, size="minor", emissions_t=t) | {"id": str(t)} for t in (4000, 4500, 5000)]
    findings = assess(case(emission_sources=sources))["findings"]
    assert [(f["code"], f["subject"]) for f in findings] == [("class-limit-exceeded", "emission_sources[2]")]
    assert findings[0]["values"]["reference"] == "Article 19(4)"


@pytest.mark.parametrize(
    ("tonnes", "raised"),
    [(999, set()), (5000, {"class-limit-unchecked"}), (20_000, {"class-limit-exceeded"})],
)
def test_a_class_limit_with_unknown_emissions_is_decided_only_where_it_can_be(tonnes, raised):
    assert codes(assess(case(stream(balance()), emitting(tonnes, "b", size="de-minimis")))) == raised


@pytest.mark.parametrize(
    ("values", "fields", "warned"),
    [
        ({"ncv": 0.0258, "emission_factor": 94.6}, {}, False),
        ({"ncv": 25.8, "emission_factor": 94.6}, {}, True),
        ({"ncv": 0.0000258}, {}, True),
        ({"ncv": 0.0258, "emission_factor": 94_600}, {}, True),
        ({"ncv": 0.0258, "emission_factor": 0.0946}, {}, True),
        ({"ncv": 0.0156, "emission_factor": 0}, {}, False),
        ({"ncv": 0.000036}, {"unit": "Nm3"}, False),
        ({"ncv": 0.036}, {"unit": "Nm3"}, True),
        ({"ncv": 0.036}, {"unit": "thousand m3"}, False),
        ({"emission_factor": 440}, {}, True),
        ({"carbon_content": 0.001}, {}, False),
        ({"emission_factor": 0.0032}, {"fuel": "gas-diesel-oil"}, True),
    ],
)
def test_a_factor_a_thousand_times_off(values, fields, warned):
    result = assess(case(stream(balance(), calculation_factors=factors(**values), **fields)))
    assert ("factor-implausible" in codes(result)) is warned
