"""Errors, pages, filters, throttling and the stateless calculation."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.api import throttling
from apps.api.v1.calculate import EXAMPLE
from apps.api.v1.statements import RESOURCES
from apps.api.v1.streams import Streams
from apps.statements.topics import TOPICS
from tests.api.builders import ROOT, api_client, body_of, faults_of, url_of
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_instrument
from tests.reviews.builders import submitted
from tests.statements.builders import justify

CASES = Path(__file__).parents[1] / "calculation/cases"


@pytest.fixture
def client(world):
    return api_client(world.editor)


def example_7():
    return json.loads((CASES / "gd4-example-7.json").read_text())


def send(client, url, content, content_type="application/json"):
    return client.post(url, content, content_type=content_type)


@pytest.mark.parametrize("path", ["", "nothing/", "installations/1/", "installations", "rulebooks/none/"])
def test_an_unknown_path_has_the_usual_shape(client, path):
    assert faults_of(client.get(ROOT + path), 404) == []
    assert faults_of(client.post(ROOT + path), 405 if "rulebooks" in path else 404) == []


@pytest.mark.parametrize(
    "content", ["{", "[]", "null", "1", b"\xff", '{"name": "a", "name": "b"}', "[" * 10**5]
)
def test_a_body_that_is_no_object_is_refused(world, client, content):
    assert len(faults_of(send(client, url_of(world.installation, "streams/"), content))) == 1


def test_errors_from_outside_the_views_have_the_usual_shape(world, client, settings, monkeypatch):
    streams = url_of(world.installation, "streams/")
    faults_of(send(client, streams, "name=a", "text/plain"), 415)
    faults_of(client.post(ROOT + "schema/"), 405)
    assert "Content-Length" in body_of(client.get(streams, HTTP_TRANSFER_ENCODING="chunked"), 400)["message"]
    faults_of(client.get(streams, HTTP_HOST="unknown.example.org"), 400)
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert "100" in body_of(client.post(ROOT + "calculate/", example_7()), 413)["message"]
    settings.MAX_REQUEST_BYTES = 100
    faults_of(client.post(ROOT + "calculate/", example_7()), 413)

    monkeypatch.setattr(Streams, "get_queryset", lambda view: 1 / 0)
    client.raise_request_exception = False
    assert "division" not in body_of(client.get(streams), 500)["message"]


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e999", "true", '"1.500"', "9" * 400])
def test_a_number_is_a_finite_json_number(world, client, number):
    content = f'{{"revision": 0, "average_emissions_t": {number}}}'
    response = client.patch(url_of(world.installation), content, content_type="application/json")
    assert faults_of(response) == ["average_emissions_t"]


def test_a_case_is_calculated(client):
    result = body_of(client.post(ROOT + "calculate/", example_7()))
    assert result["source_streams"][2]["uncertainty_pct"] == pytest.approx(3.007, abs=0.0005)


def test_the_references_example_is_a_case(client):
    [coal] = body_of(client.post(ROOT + "calculate/", EXAMPLE))["source_streams"]
    assert coal["uncertainty_pct"] == pytest.approx(1.4)


def test_a_case_has_its_faults_by_path(client):
    case = example_7()
    case["source_streams"][0]["measurement"]["lines"][0]["amount"] = -1
    case["instruments"] *= 20_000
    paths = faults_of(client.post(ROOT + "calculate/", case))
    assert paths == ["instruments", "source_streams[0].measurement.lines[0].amount"]


def test_pages_hold_each_record_once(world, client):
    made = {str(add_delivery(world).pk) for _ in range(7)}
    url, seen = url_of(world.installation, "deliveries/?page_size=3"), []
    while url:
        page = body_of(client.get(url))
        url, seen = page["next"], seen + [row["id"] for row in page["results"]]
    assert page["count"] == len(seen) == 7 and set(seen) == made


def test_filters(world, client):
    add_delivery(world, day="01-14", ticket="T-1")
    add_delivery(world, day="03-01", ticket="T-2", stream=world.add_stream("Gasoil"))
    url = url_of(world.installation, "deliveries/")

    def tickets(**query):
        return [row["ticket"] for row in body_of(client.get(url, query))["results"]]

    assert tickets() == ["T-2", "T-1"]
    assert tickets(stream=world.stream.pk) == tickets(date_to=f"{world.installation.year}-02-01") == ["T-1"]
    assert faults_of(client.get(url, {"steam": "x"})) == ["steam"]
    assert faults_of(client.get(url, {"date_to": "soon"})) == ["date_to"]
    assert body_of(client.get(url_of(world.installation, "streams/?active=false")))["count"] == 0


def test_lists_take_as_many_queries_for_many_as_for_one(world, client):
    parts = ("streams", "instruments", "calibrations", "deliveries", "supplier-meters", "meter-evidence")
    parts += ("evidence", "engagements", "statements/justifications")
    lists = [(client, url_of(world.installation, f"{part}/")) for part in parts]
    lists += [(client, f"{ROOT}{part}/") for part in ("installations", "versions")]
    lists += [(api_client(world.officer), ROOT + "reviews/")]

    def add(name):
        stream = world.add_stream(name)
        justify(stream, world.editor)
        add_instrument(world, name, "calibration")
        add_evidence(world, add_delivery(world, name, supplier=name, stream=stream).meter)
        world.engage(world.verifying_body, 5)
        submitted(world, world.add_installation(name))

    def measure(reader, url):
        reader.get(url)
        with CaptureQueriesContext(connection) as queries:
            rows = body_of(reader.get(url))["count"]
        return rows, len(queries)

    add("A")
    few = [measure(*listing) for listing in lists]
    add("B"), add("C")
    for listing, (rows, queries) in zip(lists, few, strict=True):
        more_rows, more_queries = measure(*listing)
        assert more_rows > rows and more_queries == queries, listing[1]


def test_every_topic_of_statement_can_be_reached():
    offered = {view.serializer_class.Meta.model for view in RESOURCES.values()}
    assert offered >= {topic.model for topic in TOPICS.values()}


def test_a_person_is_throttled_over_all_their_tokens_until_the_next_minute(world, settings, monkeypatch):
    settings.API_REQUESTS_PER_MINUTE = 3
    clock = SimpleNamespace(time=lambda: 6_000_045)
    monkeypatch.setattr(throttling, "time", clock)
    first, second = api_client(world.editor), api_client(world.editor)
    responses = [client.get(ROOT + "me/") for client in (first, second, first, second)]
    assert [response.status_code for response in responses] == [200, 200, 200, 429]
    assert (responses[3].json()["code"], responses[3]["Retry-After"]) == ("throttled", "15")
    assert api_client(world.viewer).get(ROOT + "me/").status_code == 200
    clock.time = lambda: 6_000_060
    assert first.get(ROOT + "me/").status_code == 200
