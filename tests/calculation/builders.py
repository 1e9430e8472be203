"""Small cases for tests, with only what each test is about spelled out."""

import json
from pathlib import Path

import pytest

from apps.calculation import CaseError, assess

CASES = Path(__file__).parent / "cases"
ALL_STEPS = [1, 2, 3, 4]


def example(name):
    return json.loads((CASES / f"{name}.json").read_text())


def case(*streams, rulebook="eu-2021", average=100_000, **fields):
    return {
        "format": 1,
        "rulebook": rulebook,
        "year": 2026,
        "installation": {"name": "Example works", "average_emissions_t": average},
        "source_streams": list(streams),
        **fields,
    }


def stream(measurement, id="fuel", type="solid-fuel", size="major", **fields):
    return {"id": id, "type": type, "class": size, "measurement": measurement, **fields}


def source(pct, gas="CO2", size="major", emissions_t=1000, **fields):
    measurement = formula("x", x=given(100, pct))
    return {
        "id": "stack",
        "gas": gas,
        "class": size,
        "emissions_t": emissions_t,
        "measurement": measurement,
        **fields,
    }


def line(amount=1000, pct=1, id="line", **fields):
    return {"id": id, "amount": amount, **({"uncertainty": [{"pct": pct}]} if pct else {}), **fields}


def balance(*lines, **fields):
    return {"lines": list(lines or [line()]), **fields}


def given(value, pct, **fields):
    return {"value": value, "uncertainty": [{"pct": pct}], **fields}


def normal(value, u):
    return {"value": value, "uncertainty": [{"absolute": u, "k": 1}]}


def rectangular(value, half_width):
    return {"value": value, "uncertainty": [{"absolute": half_width, "distribution": "rectangular"}]}


def formula(text, correlations=(), **inputs):
    return {
        "formula": text,
        "inputs": [{"id": name, **fields} for name, fields in inputs.items()],
        "correlations": [{"between": [a, b], "r": r} for a, b, r in correlations],
    }


def meter(pct=1, id="meter", **fields):
    return {"id": id, "legal_control": True, "uncertainty": {"basis": "legal", "mpes_pct": pct}, **fields}


def first(document, trials=0, **options):
    return assess(document, trials, **options)["source_streams"][0]


def measured(measurement, trials=0, instruments=(), **fields):
    return first(case(stream(measurement, **fields), instruments=list(instruments)), trials)


def codes(result):
    return {finding["code"] for finding in result["findings"]}


def faults(document, *arguments, **options):
    with pytest.raises(CaseError) as caught:
        assess(document, *arguments, **options)
    assert all(fault.message for fault in caught.value.faults)
    return [(fault.path, fault.code) for fault in caught.value.faults]
