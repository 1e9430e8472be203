"""The guidance's worked examples, each against its expected figures."""

import json

import pytest

from apps.calculation import assess
from apps.calculation.findings import MESSAGES

from .builders import CASES, codes, example

NAMES = sorted(path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json"))


def assert_contains(actual, expected, path="result"):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_contains(actual[key], value, f"{path}.{key}")
    elif isinstance(expected, list):
        for index, (item, value) in enumerate(zip(actual, expected, strict=True)):
            assert_contains(item, value, f"{path}[{index}]")
    elif isinstance(expected, float):
        assert actual == pytest.approx(expected, rel=1e-8), path
    else:
        assert actual == expected, path


@pytest.mark.parametrize("name", NAMES)
def test_case_gives_its_expected_result(name):
    expected = example(f"{name}.expected")["result"]
    result = assess(example(name))
    assert set(expected.pop("finding_codes")) <= codes(result)
    assert_contains(result, expected)


@pytest.mark.parametrize("name", NAMES)
def test_result_survives_json_and_its_findings_can_be_written_again(name):
    document = example(name)
    result = assess(document, 500)
    assert document == example(name)
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    for finding in result["findings"]:
        assert MESSAGES[finding["code"]] % finding["values"] == finding["message"]


@pytest.mark.parametrize("name", NAMES)
def test_terms_are_enough_to_rebuild_the_uncertainty(name):
    result = assess(example(name))
    for stream in result["source_streams"] + result["emission_sources"]:
        if stream["uncertainty_pct"] is None:
            continue
        groups = {}
        for term in stream["terms"]:
            key = term["group_kind"], term["group"]
            groups[key] = groups.get(key, 0) + abs(term["sensitivity"]) * (term["expanded_uncertainty"] or 0)
        expanded = sum(size**2 for size in groups.values()) ** 0.5
        assert 100 * expanded / stream["quantity"] == pytest.approx(stream["uncertainty_pct"])
        shares = [row["share_pct"] for row in stream["budget"]]
        assert sum(shares) == pytest.approx(100)
        assert shares == sorted(shares, reverse=True)
