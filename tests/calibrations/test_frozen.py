import pytest
from django.template import Context, Template

from apps.assessments.snapshot import complete, gather
from apps.calibrations import snapshot
from apps.instruments.actions import set_instrument_archived
from tests.instruments.builders import add_instrument, in_days
from tests.measurements.builders import one_meter


def documents_of(installation):
    return complete(gather(installation))


def blockers(installation):
    return [blocker.message for blocker in snapshot.blockers(installation, documents_of(installation))]


@pytest.mark.parametrize(
    ("basis", "shown"),
    [
        ("legal", "Example Metrology Act"),
        ("specification", "QP-7 Metering"),
        ("default", "U = √((1.5 % default value)² + (5 % drift)²) = ±5.22 %"),
        ("calibration", "U = 0.5 % (calibration) × 2 (adjustment factor) = ±1 %"),
        ("components", "U = 2 × √((0.5 %)²) = ±1 %"),
    ],
)
def test_the_section_reads_the_documents_alone(world, django_assert_num_queries, basis, shown):
    one_meter(world, instrument=add_instrument(world, basis=basis, location="<b>Hall</b>"))
    assert blockers(world.installation) == []
    context = Context({"documents": documents_of(world.installation)})
    with django_assert_num_queries(0):
        page = Template('{% load frozen_instruments %}{% instrument_section documents "ft-101" %}').render(
            context
        )
    assert shown in page.replace("\u00a0", " ")
    assert "&lt;b&gt;Hall" in page
    assert ".pdf" in page


def test_a_lone_component_shows_the_way_from_its_figure_to_the_result(world):
    component = {"name": "Drift", "value": 1.5, "distribution": "rectangular", "in_service_factor": 2}
    meter = add_instrument(world, basis="components", components=[{**component, "source": "Data sheet"}])
    one_meter(world, instrument=meter)
    context = Context({"documents": documents_of(world.installation)})
    page = Template('{% load frozen_instruments %}{% instrument_section documents "ft-101" %}').render(
        context
    )
    assert "Drift · Data sheet" in page
    # 3 / √3 = 1.732
    working = "u = 1.5 % × 2 (Factor for use in service) / 1.732 (Rectangular) = 1.732 %"
    assert f"{working}; U = 2 × √((1.732 %)²) = ±3.464 %" in page.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("rulebook", "stream_class", "missing"),
    [("eu-2021", "major", 1), ("eu-2021", "de-minimis", 0), ("eu-2012", "de-minimis", 1)],
)
def test_only_the_2021_rules_spare_a_de_minimis_stream_its_evidence(world, rulebook, stream_class, missing):
    site = world.add_installation("Example works", rulebook=rulebook)
    instrument = add_instrument(world, installation=site, evidence=False)
    one_meter(world, site, instrument=instrument, stream_class=stream_class)
    assert blockers(site) == ["FT-101: Not attached yet: Certificate of legal verification."] * missing


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"limit_confirmed": False}, "not confirmed"),
        ({"basis": "components", "calibratable": False}, "no alternative controls"),
    ],
)
def test_what_blocks_submission(world, fields, words):
    one_meter(world, instrument=add_instrument(world, **fields))
    [message] = blockers(world.installation)
    assert words in message


@pytest.mark.parametrize(("days", "is_shown"), [(-1, True), (0, False)])
def test_a_full_assessment_shows_what_closes_the_route_that_it_starts_from(world, days, is_shown):
    verified = {"legal_control": True, "legal_mpes_pct": 1, "verified_until_date": in_days(days)}
    one_meter(world, instrument=add_instrument(world, basis="components", starting_basis="legal", **verified))
    section = Template('{% load frozen_instruments %}{% instrument_section documents "ft-101" %}')
    page = section.render(Context({"documents": documents_of(world.installation)}))
    assert ("Its legal verification has lapsed." in page) is is_shown


def test_an_archived_instrument_in_use_blocks_submission(world):
    one_meter(world, instrument=(instrument := add_instrument(world)))
    set_instrument_archived(instrument=instrument, archived=True, by=world.editor)
    [message] = blockers(world.installation)
    assert "archived or replaced" in message


def test_own_figures_are_claims(world):
    own = {"adjustment_factor": 1.5, "adjustment_reason": "Six sister meters", "interval_source": "own"}
    one_meter(world, instrument=add_instrument(world, basis="calibration", **own))
    assert {
        claim["code"]: claim["values"] for claim in snapshot.claims(documents_of(world.installation))
    } == {
        "adjustment-factor": {"value": 1.5, "reason": "Six sister meters"},
        "calibration-interval": {"months": 24},
    }
