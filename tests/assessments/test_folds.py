"""Sections that load when they are opened."""

import pytest
from django.urls import reverse

from tests.assessments.builders import calculated, frozen, ready_draft
from tests.assessments.folds import folds_of, unfolded
from tests.deliveries.builders import add_delivery, add_evidence
from tests.measurements.builders import measure, one_meter
from tests.reviews.builders import change
from tests.world import client_of


def test_a_version_opens_to_its_instruments_and_their_files(world):
    version, client = frozen(world), client_of(world.verifier)
    text = unfolded(client, folds_of(client, version.get_absolute_url()))
    pinned = version.files.get().file
    assert "Example Metrology Act" in text
    assert f"{version.get_absolute_url()}files/{pinned.pk}/" in text
    assert f">{pinned.sha256}<" in text


def test_a_review_opens_to_the_streams_too(world):
    one_meter(world, pct=1.25)
    client = client_of(world.officer)
    streams = [
        fold for fold in folds_of(client, frozen(world).review.get_absolute_url()) if "=stream-" in fold
    ]
    assert "1.25\u00a0%" in unfolded(client, streams)


def test_a_suppliers_meter_opens_whatever_its_number(world):
    delivery = add_delivery(world, "Ä/1 & #2", day="01-14")
    add_evidence(world, delivery.meter, "contract", legal_control=True)
    measure(world, world.stream, "tank", unit="l", lines=[{"id": "log", "name": "Log", "from_log": True}])
    client = client_of(world.editor)
    [meter] = [fold for fold in folds_of(client, calculated(world).url) if "=instrument-" in fold]
    assert "CT-1" in unfolded(client, [meter])


def test_a_drafts_page_is_never_filled_from_a_later_calculation(world):
    client, url = client_of(world.editor), ready_draft(world).url
    earlier = folds_of(client, url)
    assert "Example Metrology Act" in unfolded(client, earlier)

    change(world.installation.instruments.get(), world.editor, legal_reference="Example Weights Decree")
    calculated(world)

    refused = unfolded(client, earlier)
    assert "Example Weights Decree" not in refused
    assert refused.count("The result has changed") == len(earlier)
    assert "Example Weights Decree" in unfolded(client, folds_of(client, url))


@pytest.mark.parametrize("section", ["", "stream-none", "instrument-none", "dossier"])
def test_an_unknown_section_is_not_found(world, section):
    url = reverse("assessments:version_fold", args=[frozen(world).pk])
    assert client_of(world.editor).get(url, {"section": section}).status_code == 404
