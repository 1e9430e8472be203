"""Bad input gets a fault that names the place, and never anything else."""

import contextlib
import copy
import json
import random

import pytest

from apps.calculation import CaseError, assess, limits, next_tier, parse_document

from .builders import CASES, balance, case, example, faults, formula, given, line, meter, source, stream

AT = "source_streams[0].measurement"
X = given(2, 1)


def listed(*amounts):
    return balance({"id": "a", "amounts": list(amounts), "uncertainty": [{"pct": 1}]})


@pytest.mark.parametrize(
    ("measurement", "path", "code"),
    [
        (balance(line(-1)), ".lines[0].amount", "at-least"),
        (balance(line(True)), ".lines[0].amount", "not-number"),
        (balance(line("5")), ".lines[0].amount", "not-number"),
        (balance(line(float("nan"))), ".lines[0].amount", "not-number"),
        (balance(line(10**400)), ".lines[0].amount", "not-number"),
        (balance(line(1e308)), ".lines[0].amount", "at-most"),
        (balance(line(count=1.5)), ".lines[0].count", "not-integer"),
        (balance(line(count=0)), ".lines[0].count", "at-least"),
        (balance(line(amounts=[1])), ".lines[0].amount", "exactly-one"),
        (balance(line(uncertainy=1)), ".lines[0].uncertainy", "unknown-field"),
        (balance(line(correlated=0)), ".lines[0].correlated", "not-boolean"),
        (balance(line(uncertainty=[{"pct": 0}])), ".lines[0].uncertainty", "zero-uncertainty"),
        (balance(line(uncertainty=[])), ".lines[0].uncertainty", "empty"),
        (balance(line(uncertainty=[{"pct": 1, "absolute": 1}])), ".lines[0].uncertainty[0]", "exactly-one"),
        (
            balance(line(uncertainty=[{"pct": 1, "in_service_factor": 0.9}])),
            ".lines[0].uncertainty[0].in_service_factor",
            "at-least",
        ),
        (balance(line(uncertainty=[{"pct": 1, "k": 1e-320}])), ".lines[0].uncertainty[0]", "out-of-range"),
        (balance(line(instrument="meter")), ".lines[0].uncertainty", "not-both"),
        (balance(line(pct=0, instrument="other")), ".lines[0].instrument", "unknown-instrument"),
        (balance(line(), line()), ".lines[1].id", "duplicate-id"),
        (balance(line(), line(id="b", direction="out")), "", "balance-not-positive"),
        (
            balance(line(0.1), line(0.2, id="b"), line(0.3, id="c", direction="out")),
            "",
            "balance-not-positive",
        ),
        (listed(1, -2), ".lines[0].amounts[1]", "at-least"),
        (listed(1, 0, True), ".lines[0].amounts[2]", "not-number"),
        (listed(1, None), ".lines[0].amounts[1]", "not-number"),
        (listed(1, float("nan")), ".lines[0].amounts[1]", "not-number"),
        (listed(1, 10**400), ".lines[0].amounts[1]", "at-most"),
        (balance(stocks=[{"id": "s", "capacity": 5, "closing": 6}]), ".stocks[0].closing", "above-capacity"),
        (balance(factors=[{"id": "f", "value": 0, "power": -1}]), ".factors[0].value", "above"),
        (balance(factors=[{"id": "f", "value": 1e30, "power": 99}]), "", "out-of-range"),
        (
            balance(factors=[{"id": "f", **X, "applies_to": ["no"]}]),
            ".factors[0].applies_to[0]",
            "unknown-term",
        ),
        (balance(factors=[{"id": "f", **X, "exact": True}]), ".factors[0].exact", "not-both"),
        (formula("x", [("x", "y", 0.5)], x=X), ".correlations[0].between[1]", "unknown-input"),
        (formula("x", [("x", "x", 0.5)], x=X), ".correlations[0].between", "self-correlation"),
        (formula("x*y", [("x", "y", 1.1)], x=X, y=X), ".correlations[0].r", "at-most"),
        (
            formula("x*y", [("x", "y", 0), ("y", "x", 1)], x=X, y=X),
            ".correlations[1].between",
            "duplicate-correlation",
        ),
        (
            formula("x*y", [("x", "y", 0)], x=X, y={"value": 1, "instrument": "meter"}),
            ".inputs[1].correlated",
            "correlated-twice",
        ),
        (
            formula("a+b+c", [("a", "b", 0.9), ("a", "c", 0.9), ("b", "c", -0.9)], a=X, b=X, c=X),
            ".correlations",
            "impossible-correlations",
        ),
    ],
)
def test_refused_measurement(measurement, path, code):
    assert faults(case(stream(measurement), instruments=[meter()])) == [(AT + path, code)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1 / (x - 2)", "division-by-zero"),
        ("(x - 2) ** -1", "division-by-zero"),
        ("x - 2", "formula-zero"),
        ("log(-x)", "formula-undefined"),
        ("(-x) ** 0.5", "formula-undefined"),
        ("1 + sqrt(x - 2)", "formula-no-slope"),
        ("x * y", "formula-unknown-input"),
        ("x * 9**9**9**9", "formula-exponent"),
        ("exp(1000 * x)", "out-of-range"),
        ("x * 1e999", "out-of-range"),
        ("x ^ 2", "formula-syntax"),
        ("1,5 * x", "formula-syntax"),
        ("x.real", "formula-syntax"),
        ("open(x)", "formula-function"),
        ("(x", "formula-unfinished"),
        pytest.param("(" * 2000 + "x" + ")" * 2000, "too-deep", id="brackets"),
        pytest.param("-" * 5000 + "x", "too-deep", id="signs"),
        pytest.param("x+" * 10_000 + "x", "too-long", id="length"),
    ],
)
def test_refused_formula(text, code):
    assert faults(case(stream(formula(text, x=X)))) == [(f"{AT}.formula", code)]


def test_a_long_sum_is_not_deep():
    assert assess(case(stream(formula("+".join("x" * 4000), x=X))))["source_streams"][0]["quantity"] == 8000


BOTH_FACTORS = [{"id": "emission_factor", "value": 1}, {"id": "carbon_content", "value": 1}]


@pytest.mark.parametrize(
    ("document", "path", "code"),
    [
        ([], "(document)", "not-object"),
        (case(format=True), "format", "not-integer"),
        (case(format=2), "format", "at-most"),
        (case(rulebook="eu"), "rulebook", "not-a-choice"),
        (case(instruments=[meter(), meter()]), "instruments[1].id", "duplicate-id"),
        (case(instruments=[meter(0)]), "instruments[0].uncertainty.mpes_pct", "above"),
        (
            case(instruments=[meter(uncertainty={"basis": "guess"})]),
            "instruments[0].uncertainty.basis",
            "not-a-choice",
        ),
        (
            case(stream(balance(), "stack"), emission_sources=[source(1)]),
            "emission_sources[0].id",
            "duplicate-id",
        ),
        (case(stream(balance(), type="coal")), "source_streams[0].type", "unknown-type"),
        (case(stream(balance(), type="waste"), year=2023), "source_streams[0].type", "type-too-early"),
        (
            case(stream(balance(), calculation_factors=BOTH_FACTORS)),
            "source_streams[0].calculation_factors",
            "not-both",
        ),
        (
            case(stream(balance(), calculation_factors=[{"id": "biomass_fraction", "value": 10}])),
            "source_streams[0].calculation_factors[0].value",
            "at-most",
        ),
    ],
)
def test_refused_case(document, path, code):
    assert faults(document) == [(path, code)]


def test_oversize_cases():
    assert faults(case(stream({"lines": [line()] * (limits.TERMS + 1)}))) == [(AT, "too-many-terms")]
    readings = {"id": "a", "amounts": [1] * (limits.READINGS // 5)}
    assert faults(case(stream(balance(*[readings] * 6)))) == [(f"{AT}.lines[5].amounts", "too-many-readings")]
    assert len(faults(case(stream({"lines": [{}] * 5000})))) == limits.FAULTS_REPORTED


@pytest.mark.parametrize(
    ("content", "path", "code"),
    [
        (b"", "(document)", "not-json"),
        (b'{"name": "\xe4"}', "(document)", "not-text"),
        (b'{"a": [{"pct": 5, "k": 2, "pct": 0}]}', "a[0].pct", "duplicate-key"),
        pytest.param(b"[" * 200_000, "(document)", "too-deep", id="nesting"),
        pytest.param(b"[" + b"[]," * limits.DOCUMENT_PARTS + b"0]", "(document)", "too-many", id="parts"),
    ],
)
def test_refused_bytes(content, path, code):
    with pytest.raises(CaseError) as caught:
        parse_document(content)
    assert [(fault.path, fault.code) for fault in caught.value.faults] == [(path, code)]


@pytest.mark.parametrize("literal", ["NaN", "-Infinity", "1e999", pytest.param("9" * 5000, id="digits")])
def test_numbers_that_json_readers_let_through(literal):
    content = json.dumps(case(stream(balance(line(4242))))).replace("4242", literal)
    assert faults(parse_document(content)) == [(f"{AT}.lines[0].amount", "not-number")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_no_fault(encoding):
    assert parse_document(json.dumps(case()).encode(encoding)) == case()


ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1,
    2.0,
    1e30,
    1e-30,
    1e-300,
    5e-324,
    10**400,
    float("inf"),
    "",
    "\ud800",
    "%(x)s",
    [],
    {},
    [[]],
]


def places(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(item, dict | list):
            yield from places(item)


@pytest.mark.parametrize("name", sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json")))
def test_a_damaged_case_gives_a_finite_result_or_faults(name):
    chance, original = random.Random(name), example(name)
    for _ in range(150):
        document = copy.deepcopy(original)
        spots = list(places(document))
        numbers = [(parent, key) for parent, key in spots if type(parent[key]) in (int, float)]
        for parent, key in chance.sample(chance.choice([spots, numbers]), chance.randint(1, 2)):
            parent[key] = copy.deepcopy(chance.choice(ODD_VALUES))
        try:
            result = assess(document, 50)
        except CaseError as error:
            assert str(error).encode()
            continue
        json.dumps(result, allow_nan=False)
        for row in result["source_streams"]:
            with contextlib.suppress(CaseError):
                json.dumps(next_tier(document, row["id"]), allow_nan=False)
