"""One frozen version, read in each language."""

import io
import re

import pypdf
import pytest
from django.urls import reverse
from django.utils import translation

from apps.assessments.actions import freeze
from apps.assessments.models import Version
from tests.assessments.builders import frozen, ready_draft
from tests.instruments.builders import add_instrument
from tests.measurements.builders import example_7
from tests.world import client_of

# From the guidance's editions in these languages.
WORD_FOR_UNCERTAINTY = {"fi": "epävarmuus", "et": "määramatus", "pl": "niepewność", "uk": "невизначеність"}
DECIMAL_COMMA_IN_A_COORDINATE = re.compile(r' (?:[xy][12]?|c[xy]|r|width|height)="-?\d+,\d')


@pytest.mark.parametrize(("language", "word"), WORD_FOR_UNCERTAINTY.items())
def test_the_browsers_language_is_the_default(world, language, word):
    example_7(world)
    ready_draft(world, monte_carlo=True)
    version = freeze(installation=world.installation, by=world.editor)
    page = (
        client_of(world.officer).get(version.get_absolute_url(), headers={"Accept-Language": language}).text
    )
    assert f'<html lang="{language}">' in page and word in page.lower()
    assert "3,007\u00a0%" in page and "Expanded uncertainty" not in page
    assert "<svg" in page and not DECIMAL_COMMA_IN_A_COORDINATE.search(page)
    assert version.fingerprint in page


def test_a_persons_choice_goes_before_the_browsers(world):
    world.viewer.language = "pl"
    world.viewer.save()
    page = client_of(world.viewer).get(reverse("installations:list"), headers={"Accept-Language": "fi"}).text
    assert '<html lang="pl">' in page


def test_a_result_does_not_go_stale_with_the_language(world):
    example_7(world)
    with translation.override("uk"):
        ready_draft(world)
    with translation.override("fi"):
        version = freeze(installation=world.installation, by=world.editor)
    assert Version.objects.get().documents.fingerprint == version.fingerprint
    assert not re.search("[а-я]", str(version.dossier) + str(version.result))


def test_ukrainian_writes_category_c_as_cyrillic_ve(world):
    version = frozen(world, world.add_installation("Works", rulebook="ua-2020", average_emissions_t=900_000))
    page = client_of(world.editor).get(version.get_absolute_url(), headers={"Accept-Language": "uk"}).text
    assert "<strong>\N{CYRILLIC CAPITAL LETTER VE}</strong>" in page
    assert "\N{CYRILLIC CAPITAL LETTER ER}\N{CYRILLIC CAPITAL LETTER O}-1" in page and "RO-1" not in page


@pytest.mark.parametrize(("language", "word"), WORD_FOR_UNCERTAINTY.items())
def test_a_reports_language_is_chosen_apart_from_the_readers(world, run_jobs, language, word):
    version, client = frozen(world), client_of(world.verifier)
    url = reverse("reports:downloads", args=[version.pk])
    with run_jobs():
        client.post(f"{url}?language={language}", {"file": "report"})
    report = pypdf.PdfReader(io.BytesIO(client.get(f"{url}report/?language={language}").getvalue()))
    assert report.root_object["/Lang"] == language
    assert word in report.pages[0].extract_text().lower()


def test_ukrainian_writes_units_in_cyrillic(world):
    example_7(world)
    ready_draft(world)
    version = freeze(installation=world.installation, by=world.editor)
    page = client_of(world.officer).get(version.get_absolute_url(), headers={"Accept-Language": "uk"}).text
    assert "25\u00a0000\u00a0л" in page
    assert not re.findall(r"\d\s(?:t|l|kg|m³|TJ)\b", page)


def test_a_unit_typed_in_cyrillic_is_stored_in_latin_and_shown_again_in_cyrillic(world):
    meter, client = add_instrument(world), client_of(world.editor)
    url = reverse("instruments:edit", args=[world.installation.pk, meter.pk])
    typed = {"tag": meter.tag, "kind": "turbine", "medium": "gas", "controlled_by": "operator"}
    assert client.post(url, {**typed, "unit": "нм3/год"}).status_code == 302
    meter.refresh_from_db()
    assert meter.unit == "Nm3/h"
    assert 'value="нм3/год"' in client.get(url, headers={"Accept-Language": "uk"}).text
