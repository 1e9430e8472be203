import io

import pytest

from apps.assessments.snapshot import gather
from apps.core.errors import Refused
from apps.evidence.models import StoredFile
from apps.evidence.references import references_in
from apps.installations.models import Installation
from apps.portability.actions import import_source, try_import
from apps.portability.sources import read_source
from tests.assessments.builders import calculated, frozen
from tests.instruments.builders import add_instrument
from tests.measurements import builders as build
from tests.measurements.test_delivery_log import LOG, log_two_meters
from tests.measurements.test_snapshot import documents_of
from tests.reports.builders import card_of, fetch


def package_of(world):
    return read_source(io.BytesIO(fetch(world.editor, card_of(frozen(world)), "package")))


def imported(world, source):
    return import_source(source=source, operator=world.foreign_operator, by=world.foreign_admin)


def test_a_package_comes_back_whole_and_ready_to_freeze(world):
    gasoil = build.example_7(world)
    build.set_emissions(
        world, gasoil, factors=[{"id": "emission_factor", "name": "Emission factor", "value": 3}]
    )
    build.stack(world)
    world.attach(gasoil, name="diagram.pdf")
    build.one_meter(world, name="Justified", pct=6)
    own = {"adjustment_factor": 3, "adjustment_reason": "Worn bearings."}
    for basis, fields in (("specification", {}), ("calibration", own), ("default", {})):
        build.one_meter(
            world, name=basis, instrument=add_instrument(world, f"{basis} meter", basis, **fields)
        )
    source = package_of(world)

    files = StoredFile.objects.count()
    summary = try_import(source=source, operator=world.foreign_operator, by=world.foreign_admin)
    assert (summary["notes"], summary["calibrations"], StoredFile.objects.count()) == ([], 3, files)

    copy = imported(world, source)
    assert gather(copy).case == source.documents.case
    draft = calculated(world, copy, world.foreign_admin)
    assert draft.blockers == []
    hashes = [
        {file["sha256"] for file in references_in(item.dossier)}
        for item in (draft.documents, source.documents)
    ]
    assert hashes[0] == hashes[1]
    assert draft.documents.dossier["statements"]["streams"]["justified"].keys() == {"tier"}


def test_logged_deliveries_keep_their_figure(world):
    log_two_meters(world)
    build.measure(world, world.stream, "tank", unit="l", lines=[LOG])
    copy = imported(world, package_of(world))
    figures = documents_of(copy).stream_figures["natural-gas"]
    assert (figures["uncertainty_pct"], figures["verdict"]) == (pytest.approx(500 / 700), "met")
    assert copy.attachments.count() == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"legal_limit_pct": 0.1}, "more accurate"),
        ({"legal_limit_pct": "much"}, "Boiler gas meter"),
        (None, "cannot read"),
    ],
)
def test_a_dossier_that_does_not_fit_its_case_is_refused(world, change, words):
    source = package_of(world)
    record = source.documents.dossier["instruments"]["boiler-gas-meter"]
    record["legal"] = record["legal"] | change if change else ["nonsense"]
    with pytest.raises(Refused, match=words):
        imported(world, source)
    assert Installation.objects.count() == 2
