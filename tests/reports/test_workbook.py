import io
import json
import math
import re
import zipfile
from pathlib import Path

import pytest

from apps.calculation import assess
from apps.core.documents import Documents
from apps.core.formatting import format_percent
from apps.reports.workbook import terms, write_workbook
from tests.reports.spreadsheets import recalculated, with_number_changed

HOSTILE = ["=1+1", "{=SUM(1,2)}", "'a'!#[x]:/\\?*", "<r><t>x</t></r>", "https://example.org/", "History"]


def case_of(*measurements, instruments=(), names=(), unit=None, **fields):
    return {
        "format": 1,
        "rulebook": "eu-2021",
        "year": 2026,
        "installation": {"name": "Example plant", "average_emissions_t": 700_000},
        "instruments": list(instruments),
        "source_streams": [
            {"id": f"s{i}", "type": "solid-fuel", "unit": unit, "measurement": measurement}
            | ({"name": names[i]} if names else {})
            for i, measurement in enumerate(measurements)
        ],
        **fields,
    }


def weighed(pct, **fields):
    return {"lines": [{"id": "a", "amount": 1000, "uncertainty": [{"pct": pct}], **fields}]}


def meter(key, **uncertainty):
    return {"id": key, "legal_control": True, "steps_met": [1, 2, 3, 4], "uncertainty": uncertainty}


MIXED = [
    {"pct": 0.4, "distribution": "rectangular", "in_service_factor": 2},
    {"full_scale_pct": 0.1, "full_scale": 5000},
    {"readings": [10.1, 9.9, 10.3], "readings_of": "mean"},
]
LISTS = {
    "lines": [
        {"id": "a", "amounts": [900, 1200, 3100, 70], "instrument": "full"},
        {"id": "b", "amounts": [800, 650, 20], "instrument": "full", "correlated": False},
        {"id": "c", "amount": 50, "count": 4, "instrument": "full", "direction": "out"},
        {"id": "d", "amount": 400, "instrument": "calibrated"},
    ],
    "stocks": [{"id": "pile", "capacity": 700, "opening": 600, "closing": 100, "instrument": "new"}],
    "factors": [
        {"id": "wet", "kind": "moisture", "unit": "%", "value": 12, "applies_to": ["a", "pile"]}
        | {"uncertainty": [{"absolute": 1}]},
        {"id": "share", "value": 1.3, "power": -2, "instrument": "calibrated"},
        {"id": "constant", "value": 0.9, "exact": True},
    ],
}
GAS = {
    "lines": [{"id": "a", "amount": 250, "unit": "thousand m3", "uncertainty": [{"pct": 1}]}],
    "factors": [
        {"id": "p", "kind": "pressure", "unit": "barg", "value": 4, "uncertainty": [{"pct": 0.5}]},
        {"id": "t", "kind": "temperature", "unit": "degC", "value": -5, "uncertainty": [{"absolute": 1}]},
    ],
}
FORMULA = {
    "formula": "a * t / b",
    "inputs": [
        {"id": "a", "value": 30, "uncertainty": [{"pct": 2}]},
        {"id": "b", "value": 4, "uncertainty": [{"absolute": 0.1}]},
        {"id": "t", "value": 20, "unit": "degC", "uncertainty": [{"pct": 1}]},
    ],
    "correlations": [{"between": ["a", "b"], "r": 0.6}],
}
INSTRUMENTS = [
    meter("full", basis="components", components=MIXED),
    meter("calibrated", basis="calibration", expanded_pct=0.3, adjustment_factor=1.5),
    meter("new", basis="specification", mpe_pct=1),
]
CASES = {
    **{
        path.stem: json.loads(path.read_text())
        for path in sorted((Path(__file__).parents[1] / "calculation/cases").glob("*.json"))
        if "expected" not in path.name
    },
    "lists": case_of(LISTS, FORMULA, instruments=INSTRUMENTS),
    "units": case_of(
        {"lines": [{"id": "a", "amount": 20, "count": 3, "instrument": "scale"}]},
        instruments=[meter("scale", basis="components", components=MIXED) | {"unit": "kg"}],
        unit="t",
    ),
    "gas": case_of(GAS, unit="Nm3"),
    "near-thresholds": case_of(*map(weighed, (1.4996, 1.5, 1.50004, 2.4999999, 7.5, 9))),
    "on-threshold": case_of(weighed(1.5), options={"accept_on_threshold": True}),
    "unknown": case_of({"lines": [{"id": "a", "amount": 5}]}),
    "hostile": case_of(*(weighed(1, name=name) for name in HOSTILE), names=HOSTILE),
}


def workbook_of(name):
    return write_workbook(Documents(CASES[name], assess(CASES[name])))


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    workbooks = {name: workbook_of(name) for name in CASES}
    workbooks["smaller-loads"] = with_number_changed(workbooks["gd4-example-7"], 3, 25000, 2500)
    workbooks["worse-meter"] = with_number_changed(workbooks["gd4-coal"], 2, 1.4, 2.6)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(terms, "SHEET_ROWS", 4)
        workbooks["full-sheets"] = workbook_of("lists")
    return recalculated(workbooks, tmp_path_factory.mktemp("workbooks"))


def summary_rows(sheets):
    start = next(index for index, row in enumerate(sheets[0]) if row[0] == "Stream or source")
    return sheets[0][start + 1 :]


def value_of(sheet, label):
    return next(row[1] for row in sheet if row[0] == label)


@pytest.mark.parametrize("name", CASES)
def test_libreoffice_gives_the_engines_figures_and_the_pages_digits(books, name):
    result = assess(CASES[name])
    streams = result["source_streams"] + result["emission_sources"]
    for figures, row, sheet in zip(streams, summary_rows(books[name]), books[name][2:], strict=False):
        pct = figures["uncertainty_pct"]
        assert row[1] == pytest.approx(figures["quantity"], rel=1e-12)
        assert value_of(sheet, "Expanded uncertainty") == (
            "–" if pct is None else pytest.approx(pct, rel=1e-10)
        )
        assert row[3] == ("–" if pct is None else float(format_percent(pct).split()[0]))
        assert row[4:6] == [figures["tier_achieved"] or "–", "Yes"]
    assert len(summary_rows(books[name])) == len(streams)


def test_example_7_reads_as_the_guidance_prints_it(books):
    assert [3.007, 2] in [row[3:5] for row in summary_rows(books["gd4-example-7"])]


def test_a_changed_amount_or_instrument_figure_changes_the_answer(books):
    volume_pct = 100 * math.sqrt(30 * 12.5**2 + 2 * 1000**2) / 75_000
    changed = value_of(books["smaller-loads"][2], "Expanded uncertainty")
    assert changed == pytest.approx(volume_pct)
    assert summary_rows(books["smaller-loads"])[0][5] == "No"
    assert summary_rows(books["worse-meter"])[0][3:6] == [2.6, 2, "No"]


def test_readings_run_on_to_another_sheet(books):
    assert len(books["full-sheets"]) > len(books["lists"])
    assert [row[5] for row in summary_rows(books["full-sheets"])] == ["Yes", "Yes"]


def test_users_text_stays_text(books):
    assert [row[0].rstrip() for row in summary_rows(books["hostile"])] == HOSTILE
    with zipfile.ZipFile(io.BytesIO(workbook_of("hostile"))) as archive:
        sheets = "".join(archive.read(name).decode() for name in archive.namelist() if "worksheets/" in name)
    assert "hyperlink" not in sheets
    assert not any("1+1" in formula or "SUM(1,2)" in formula for formula in re.findall("<f.*?</f>", sheets))
