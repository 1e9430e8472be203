"""Stateful fuzzing: records are created, read, changed and deleted, and versions go through their reviews.

FUZZ_WALKS, FUZZ_STEPS and FUZZ_SEED make the run longer or different.
"""

import logging
import os

import pytest
from django.core.management import call_command
from django.urls import reverse

from apps.api.schema import openapi_document
from apps.reviews.models import Review
from tests.api.fuzzing import SEED
from tests.api.walking import Walk, name_of
from tests.assessments.builders import frozen
from tests.deliveries.builders import add_delivery
from tests.measurements.builders import example_7, one_meter, stack
from tests.reviews.builders import accept_everything, change, require_second_officer
from tests.world import client_of

WALKS = int(os.environ.get("FUZZ_WALKS", 1))
STEPS = int(os.environ.get("FUZZ_STEPS", 30))
RECORDS = {"Installations", "Instruments", "Calibrations", "Streams", "Deliveries", "Evidence", "Statements"}
# Among all operations a walk would seldom return to a record, so most keep to a few tags.
THEMES = {
    "register": {"Instruments", "Calibrations"},
    "streams": {"Streams", "Evidence"},
    "deliveries": {"Deliveries"},
    "statements": {"Statements"},
    "review": {"Draft", "Versions", "Reviews"},
    "second-officer": {"Reviews"},
    "no-authority": {"Draft", "Versions"},
    "everything": {*RECORDS, "Draft", "Versions", "Reviews", "Reports"},
}
# An archived installation refuses all else, and accepted writes are read back anyway.
WEIGHTS = {"get": 1, "archive": 1, "delete": 3, "agree": 8, "decide": 8, "mark": 8, "submit": 12}
USUAL_WEIGHT = 4


def operations_of(tags):
    paths = openapi_document()["paths"]
    return [
        (path, method) for path in paths for method in paths[path] if paths[path][method]["tags"][0] in tags
    ]


def prepare(world, theme):
    gasoil = example_7(world)
    if THEMES[theme] & RECORDS:
        stack(world)
        one_meter(world, pct=6)
        add_delivery(world, stream=gasoil)
    if theme == "no-authority":
        change(world.installation, world.editor, authority=None)
        frozen(world)
    elif "Reviews" in THEMES[theme]:
        review = Review.objects.get(version=frozen(world))
        accept_everything(review, world.officer)
        if theme == "second-officer":
            require_second_officer(world)
            world.authority.refresh_from_db()


def assert_the_pages_open(world):
    installation, client = world.installation, client_of(world.editor)
    records = (
        installation.streams,
        installation.instruments,
        installation.calibrations,
        installation.versions,
    )
    urls = [record.get_absolute_url() for listing in records for record in listing.all()]
    routes = ("installations:detail", "installations:history", "assessments:draft", "deliveries:log")
    for url in urls + [reverse(route, args=[installation.pk]) for route in routes]:
        assert client.get(url).status_code < 500, url


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("number", range(WALKS))
def test_no_sequence_ends_in_a_server_error(theme, number, world, run_jobs, settings, caplog):
    settings.API_REQUESTS_PER_MINUTE = 10**6
    prepare(world, theme)
    walk, operations = Walk(world, run_jobs, f"{SEED} {theme} {number}"), operations_of(THEMES[theme])
    weights = [WEIGHTS.get(method) or WEIGHTS.get(name_of(path), USUAL_WEIGHT) for path, method in operations]
    while walk.steps < STEPS:
        walk.step(*walk.random.choices(operations, weights)[0])
    walk.calculate()
    assert_the_pages_open(world)
    call_command("check_records")
    assert not [record for record in caplog.records if record.levelno >= logging.ERROR]
    assert walk.writes
