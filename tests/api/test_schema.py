"""The OpenAPI document, and Schemathesis on every operation in it.

FUZZ_EXAMPLES and FUZZ_SEED make the run longer or different.
"""

import contextlib
import itertools
import os
import uuid

import pytest
from django.core import signals
from django.core.management import call_command
from django.db import close_old_connections, transaction
from django.urls import resolve, reverse
from schemathesis import GenerationMode

from apps.api.schema import openapi_document
from apps.assessments.draft import Draft
from tests.api.builders import api_client, secret_of
from tests.api.fuzzing import CHECKS, assert_still_calculable, fuzz, schema
from tests.permissions.test_matrix import API_ROUTES, ROWS

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 5))


def test_the_document_is_valid_and_generated_without_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")


def test_the_document_has_every_route(client):
    paths = client.get(reverse("api:schema")).json()["paths"]
    assert sorted(map(route_of, paths)) == sorted(API_ROUTES)


def route_of(path):
    parts = (str(uuid.UUID(int=0)) if part.startswith("{") else part for part in path.split("/"))
    return resolve("/".join(parts)).view_name


@contextlib.contextmanager
def connection_kept():
    """As Django's own test client does, or a request would end the test's transaction."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


def existing(world, arguments):
    """What a body must name to get past the look-ups, which no generator could guess."""
    installation = world.installation
    named = {
        "stream": installation.streams.first() or world.stream,
        "subject": installation.streams.first(),
        "instrument": installation.instruments.first(),
        "supplier": installation.suppliers.first(),
        "meter": installation.suppliermeters.first(),
        "job": Draft(installation).job,
        "operator": world.operator,
        "authority": world.authority,
        "verifier": world.verifying_body,
        "assignee": world.officer,
    }
    values = {name: str(record.pk) for name, record in named.items() if record} | {"revision": 0}
    if "stream_id" in arguments:
        values["instrument"] = named["instrument"].key
    return values


def with_values(body, values):
    if isinstance(body, list):
        return [with_values(entry, values) for entry in body]
    if isinstance(body, dict):
        return {name: values.get(name, with_values(value, values)) for name, value in body.items()}
    return body


@pytest.mark.parametrize("name", API_ROUTES)
def test_schemathesis_finds_no_server_error(name, world, request):
    request.getfixturevalue("settings").API_REQUESTS_PER_MINUTE = 10**6
    arguments = ROWS[name].arguments(world)
    user = world.officer if name.startswith("api:v1:review") else world.editor
    headers = {"Authorization": f"Bearer {secret_of(user)}"}
    values = existing(world, arguments)
    [path] = [path for path in openapi_document()["paths"] if route_of(path) == name]
    operations = openapi_document()["paths"][path]
    if {"put", "patch"} & operations.keys():
        values["revision"] = api_client(user).get(reverse(name, kwargs=arguments)).json()["revision"]

    def attempt(case):
        case.path_parameters = {"id" if key == "pk" else key: str(value) for key, value in arguments.items()}
        case.body = with_values(case.body, values)
        with connection_kept(), transaction.atomic():
            response = case.call_and_validate(headers=headers, checks=CHECKS)
            if case.method != "GET" and response.status_code < 300:
                assert_still_calculable(world.installation)
            transaction.set_rollback(True)

    for method, mode in itertools.product(operations, GenerationMode):
        # The path is always a real one, so an operation with no other input needs one request.
        inputs = {parameter["in"] for parameter in operations[method].get("parameters", ())}
        has_input = "requestBody" in operations[method] or "query" in inputs
        if has_input or mode == GenerationMode.POSITIVE:
            cases = schema()[path][method].as_strategy(generation_mode=mode)
            fuzz(cases, attempt, EXAMPLES if has_input else 1)
