import pytest

from apps.measurements import snapshot
from apps.measurements.checks import Invalid
from tests.deliveries.builders import add_delivery, add_evidence
from tests.measurements import builders as build
from tests.measurements.test_editor import Page
from tests.measurements.test_snapshot import blockers_of, documents_of
from tests.measurements.test_working import section

LOG = {"id": "log", "name": "Logged", "from_log": True}


def log_two_meters(world):
    """Two loads of 15 000 l through one meter and 40 000 l through another, each good to 1 %."""
    add_delivery(world, "FM-1", 15_000)
    for meter, amount in (("FM-1", 15_000), ("FM-2", 40_000)):
        add_evidence(world, add_delivery(world, meter, amount, day="02-01").meter)


def test_one_meters_deliveries_are_correlated_and_different_meters_are_not(world):
    log_two_meters(world)
    build.measure(world, world.stream, "tank", unit="l", lines=[LOG])
    documents = documents_of(world.installation)
    assert documents.stream_figures[world.stream.key]["uncertainty_pct"] == pytest.approx(500 / 70_000 * 100)
    assert blockers_of(world.installation) == []
    documents.dossier["measurements"] = snapshot.describe_measurements(world.installation)
    assert 'href="#instrument-meter:' in section(documents, world.stream.key)


def test_a_delivery_without_evidence_leaves_no_uncertainty(world):
    log_two_meters(world)
    build.measure(world, world.stream, "tank", unit="l", lines=[LOG])
    add_delivery(world, "FM-3")
    assert documents_of(world.installation).stream_figures[world.stream.key]["verdict"] == "incomplete"


def test_an_empty_log_blocks(world):
    build.measure(world, world.stream, "tank", unit="l", lines=[LOG])
    assert "delivery log has nothing" in blockers_of(world.installation)[0]


def test_the_log_counts_once(world):
    with pytest.raises(Invalid, match="only once"):
        build.measure(world, world.stream, "tank", unit="l", lines=[LOG, {**LOG, "id": "again"}])


def test_factors_and_faults_find_their_rows_past_the_log(world):
    log_two_meters(world)
    scale = build.verified_meter(world, "Scale", 1)
    density = {"id": "d", "kind": "density", "value": 0.8, "unit": "kg/l", "instrument": scale.key}
    lines = [LOG, build.line("drums", scale, 4, "t")]
    build.measure(
        world, world.stream, "tank", unit="t", lines=lines, factors=[density | {"applies_to": ["log"]}]
    )
    page = Page(world.editor, world.stream)
    assert page.context["figures"]["quantity"] == pytest.approx(60)
    assert "3 deliveries are logged" in page.text
    page.press("save", {"lines-drums-amount": "-4"})
    assert list(page.errors) == ["id_lines-drums-amount"]
