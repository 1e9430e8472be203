import io
import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.audit.models import Event
from apps.calibrations import snapshot as calibrations
from apps.core.errors import Refused
from apps.installations.models import Installation
from apps.portability.actions import import_source, try_import
from apps.portability.sources import read_source
from tests.measurements.test_editor import Page
from tests.measurements.test_snapshot import blockers_of, documents_of
from tests.world import client_of

CASES = Path(__file__).parents[1] / "calculation" / "cases"
NAMES = sorted(path.stem for path in CASES.glob("*.json") if ".expected" not in path.name)


def case_of(name):
    return json.loads((CASES / f"{name}.json").read_text())


def source_of(case):
    return read_source(io.BytesIO(json.dumps(case).encode()))


def imported(world, case):
    return import_source(source=source_of(case), operator=world.operator, by=world.editor)


def has_no_figure(instrument):
    basis = instrument["uncertainty"]["basis"]
    return basis == "calibration" or (basis == "legal" and not instrument.get("legal_control"))


@pytest.mark.parametrize("name", NAMES)
def test_a_published_case_keeps_its_figures_and_gains_no_admissibility(world, name):
    case = case_of(name)
    source = source_of(case).documents
    installation = imported(world, case)
    draft = documents_of(installation)
    assert len(draft.stream_figures) == len(source.stream_figures)
    for (key, before), after in zip(
        source.stream_figures.items(), draft.stream_figures.values(), strict=True
    ):
        used = [source.instruments[term["instrument"]] for term in before["terms"] if term["instrument"]]
        assert after["quantity"] == pytest.approx(before["quantity"]), key
        assert after["emissions_t"] == pytest.approx(before["emissions_t"]), key
        for figure in ("uncertainty_pct", "worst_case_pct"):
            expected = None if any(map(has_no_figure, used)) else before[figure]
            assert after[figure] == pytest.approx(expected), key
        if any(item["uncertainty"]["basis"] != "components" for item in used):
            assert after["verdict"] == "incomplete"
    assert blockers_of(installation) + calibrations.blockers(installation, draft)
    for stream in installation.streams.all():
        Page(world.editor, stream), Page(world.editor, stream, "emissions")


def test_the_whole_installations_uncertainty_survives(world):
    expected = json.loads((CASES / "whole-installation.expected.json").read_text())["result"]["installation"]
    result = documents_of(imported(world, case_of("whole-installation"))).result["installation"]
    assert result["uncertainty_pct"] == pytest.approx(expected["uncertainty_pct"])


def test_a_trial_names_what_is_missing_and_saves_nothing(world):
    events = Event.objects.count()
    summary = try_import(source=source_of(case_of("gd4-example-5")), operator=world.operator, by=world.editor)
    assert "“belt” has no uncertainty until you enter its calibration" in summary["notes"][0]
    assert (Installation.objects.count(), Event.objects.count()) == (2, events)


def test_independence_without_a_reason_blocks(world):
    blockers = blockers_of(imported(world, case_of("gd4-example-7")))
    assert "Give the reason why “deliveries” of “mass” does not count as fully correlated." in blockers


def test_odd_ids_components_and_correlations_survive(world):
    case = case_of("gd4-coal")
    components = [{"pct": 1, "distribution": "rectangular"}, {"absolute": 2, "k": 1}, {"pct": 0}]
    balance = {
        "lines": [{"id": "a b/c", "amounts": [50, 70], "unit": "m³", "uncertainty": components}],
        "factors": [
            {
                "id": "ρ 1",
                "kind": "density",
                "unit": "t/m3",
                "value": 0.8,
                "applies_to": ["a b/c"],
                "uncertainty": [{"readings": [1, 1.01, 1.02]}],
            }
        ],
    }
    inputs = [{"id": key, "value": 3, "uncertainty": [{"pct": 2}]} for key in "ab"]
    formula = {"formula": "a * b", "inputs": inputs, "correlations": [{"between": ["a", "b"], "r": -0.5}]}
    case["source_streams"] = [
        {"id": "Ж 1", "name": "Same", "type": "solid-fuel", "unit": "t", "measurement": balance},
        {"id": "Ж 2", "name": "same", "type": "solid-fuel", "unit": "t", "measurement": formula},
    ]
    expected = [row["uncertainty_pct"] for row in source_of(case).documents.stream_figures.values()]
    for stream, pct in zip(imported(world, case).streams.all(), expected, strict=True):
        page = Page(world.editor, stream)
        page.press("save")
        assert page.context["figures"]["uncertainty_pct"] == pytest.approx(pct)


def test_a_late_refusal_names_the_stream_and_leaves_nothing(world):
    case = case_of("gd4-example-7")
    line = case["source_streams"][2]["measurement"]["lines"][0]
    case["source_streams"][2]["measurement"]["lines"] = [line | {"id": f"l{n}"} for n in range(101)]
    with pytest.raises(Refused, match="mass: There are too many rows"):
        imported(world, case)
    assert Installation.objects.count() == 2


def upload(client, content):
    return client.post(
        reverse("portability:import_case"), {"file": SimpleUploadedFile("case.json", content)}, follow=True
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"{", "not valid JSON"), (b"[]", "an object"), (b"PK\x03\x04", "Nothing is saved")],
)
def test_a_bad_file_is_refused_on_the_form(world, content, words):
    assert words in upload(client_of(world.editor), content).text


def test_upload_look_and_confirm(world):
    client = client_of(world.editor)
    page = upload(client, (CASES / "gd4-example-8.json").read_bytes())
    assert "2.795" in page.text
    answers = {
        "upload": page.context["form"].initial["upload"],
        "name": "Copy",
        "authority": world.authority.pk,
    }
    client_of(world.foreign_admin).post(reverse("portability:confirm"), answers)
    assert Installation.objects.count() == 2
    for _twice in range(2):
        client.post(reverse("portability:confirm"), answers)
    copy = Installation.objects.get(name="Copy")
    assert (copy.operator, copy.authority, copy.streams.count()) == (world.operator, world.authority, 1)
