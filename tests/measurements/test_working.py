"""The written arithmetic must give the engine's figures when a reader works it out."""

import json
import math
import re
from pathlib import Path

import pytest
from django.template import Context, Template

from apps.calculation import assess
from apps.core.documents import Documents
from apps.measurements.working.budget import budget_of
from apps.measurements.working.quantity import quantity_steps
from apps.measurements.working.uncertainty import uncertainty_steps

CASES = Path(__file__).parents[1] / "calculation" / "cases"
NAMES = sorted(path.stem for path in CASES.glob("*.json") if ".expected" not in path.name)


def documents_of(name, measurement=None, **fields):
    case = json.loads((CASES / f"{name}.json").read_text())
    if measurement:
        case["source_streams"] = [{"id": "own", "type": "solid-fuel", "measurement": measurement, **fields}]
    return Documents(case, assess(case))


def plain(text):
    return text.replace("\u00a0", " ")


def worked_out(expression):
    for sign, python in {
        "\u00a0": "",
        "%": "/100",
        "×": "*",
        "−": "-",
        "²": "**2",
        "√[": "sqrt(",
        "]": ")",
    }.items():
        expression = expression.replace(sign, python)
    assert re.fullmatch(r"[-+*/().\d sqrt]+", expression)
    return eval(expression, {"sqrt": math.sqrt})


def assert_working_holds(figures):
    for worst_case, name in ((False, "uncertainty_pct"), (True, "worst_case_pct")):
        steps = list(uncertainty_steps(figures, worst_case=worst_case))
        assert bool(steps) == (figures[name] is not None)
        if steps:
            assert worked_out(steps[-1].expression) * 100 == pytest.approx(figures[name], rel=2e-4)
        for step in steps[:-1]:
            assert worked_out(step.expression) == pytest.approx(worked_out(step.result), rel=2e-4)


def section(documents, key):
    template = Template("{% load frozen_measurements %}{% measurement_section documents key %}")
    return template.render(Context({"documents": documents, "key": key}))


@pytest.mark.parametrize("name", NAMES)
def test_every_published_case_works_out_by_hand(name):
    documents = documents_of(name)
    for key, figures in documents.stream_figures.items():
        assert_working_holds(figures)
        assert "Calculation" in section(documents, key)


@pytest.mark.parametrize(
    "measurement",
    [
        {
            "lines": [
                {"id": "a", "amounts": [10, 30, 5], "instrument": "truck-meters", "correlated": False},
                {"id": "b", "amount": 4, "count": 3, "instrument": "truck-meters", "direction": "out"},
            ],
            "stocks": [
                {"id": "s", "capacity": 20, "opening": 9, "closing": 2, "uncertainty": [{"absolute": 1}]}
            ],
            "factors": [
                {"id": "f", "value": 2, "power": 2, "applies_to": ["a"], "instrument": "truck-meters"}
            ],
        },
        {
            "formula": "a * b - c",
            "inputs": [
                {"id": "a", "value": 3, "uncertainty": [{"pct": 2}]},
                {"id": "b", "value": 15, "unit": "degC", "uncertainty": [{"absolute": 1}]},
                {"id": "c", "value": 0, "uncertainty": [{"absolute": 4}]},
            ],
            "correlations": [{"between": ["a", "c"], "r": 0.6}],
        },
    ],
)
def test_mixed_measurements_work_out_by_hand(measurement):
    assert_working_holds(documents_of("gd4-example-7", measurement).stream_figures["own"])


def test_example_7_reads_as_in_the_guidance():
    steps = list(uncertainty_steps(documents_of("gd4-example-7").stream_figures["mass"]))
    assert plain(steps[0].expression) == "√[30 × (25 000 × 0.5 %)² + 2 × (40 000 × 2.5 %)²] / 750 000"
    assert plain(f"{steps[1].expression} = {steps[1].result}") == "√[(0.2095 %)² + (3 %)²] = 3.007 %"


def test_gauge_pressure_and_celsius_are_shown_made_absolute():
    measurement = {
        "lines": [{"id": "m", "amount": 1000, "unit": "m3", "instrument": "truck-meters"}],
        "factors": [
            {"id": "p", "kind": "pressure", "value": 4, "unit": "barg", "uncertainty": [{"pct": 0.5}]},
            {"id": "t", "kind": "temperature", "value": 15, "unit": "degC", "uncertainty": [{"absolute": 1}]},
        ],
    }
    figures = documents_of("gd4-example-7", measurement, unit="Nm3").stream_figures["own"]
    written = [plain(f"{step.expression} = {step.result}") for step in quantity_steps(figures)]
    assert "4 barg + 1.01325 = 5.01325 bar" in written
    assert "273.15 K / 288.15 K = 0.947944" in written


def test_many_contributors_share_the_last_bar():
    lines = [{"id": f"m{number}", "amount": 10, "uncertainty": [{"pct": 1}]} for number in range(10)]
    budget = budget_of(documents_of("gd4-example-7", {"lines": lines}).stream_figures["own"])
    assert len(budget["rows"]) == 10
    assert (budget["bars"][-1]["label"], budget["bars"][-1]["share"]) == ("3 others", 30)


def test_names_stay_text_and_instruments_are_linked():
    line = {"id": "m", "name": "<script>%(x)s", "amount": 10, "instrument": "truck-meters"}
    html = section(documents_of("gd4-example-7", {"lines": [line]}), "own")
    assert "<script>" not in html
    assert 'href="#instrument-truck-meters"' in html
