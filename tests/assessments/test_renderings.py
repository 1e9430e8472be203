"""Rendered sections are kept, and must never stand in for another document's, reader's or language's."""

from dataclasses import replace
from unittest import mock

from django.core.cache import caches
from django.template.loader import render_to_string
from django.utils import translation

from tests.assessments.builders import calculated, frozen, ready_draft
from tests.measurements.builders import one_meter
from tests.reviews.builders import change
from tests.world import client_of


def details(documents):
    return render_to_string("assessments/details.html", {"documents": documents})


def test_a_kept_rendering_is_used_and_is_shown_only_to_the_parties(world):
    url = frozen(world).get_absolute_url()
    assert "Example Metrology Act" in client_of(world.editor).get(url).text
    with mock.patch("apps.calibrations.templatetags.frozen_instruments.presented") as presented:
        assert "Example Metrology Act" in client_of(world.officer).get(url).text
    presented.assert_not_called()
    assert client_of(world.foreign_officer).get(url).status_code == 404


def test_a_draft_calculated_again_shows_the_change(world):
    one_meter(world)
    client, url = client_of(world.editor), ready_draft(world).url
    assert "Example Metrology Act" in client.get(url).text
    change(world.installation.instruments.get(), world.editor, legal_reference="Example Weights Decree")
    calculated(world)
    page = client.get(url).text
    assert "Example Weights Decree" in page
    assert "Example Metrology Act" not in page


def test_each_language_and_each_address_of_the_files_has_its_own(world):
    one_meter(world, pct=1.25)
    documents = frozen(world).documents
    assert documents.files_url in details(documents)
    assert documents.files_url not in details(replace(documents, files_url=""))
    with translation.override("fi"):
        after_english = details(documents)
        caches["renderings"].clear()
        assert after_english == details(documents)
    assert "1,25" in after_english
