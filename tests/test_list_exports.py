import csv
import io

import pytest
from django.urls import reverse

from tests.assessments.builders import frozen, in_force
from tests.deliveries.builders import add_delivery
from tests.measurements.builders import one_meter
from tests.monitoring.builders import signed_check
from tests.world import client_of


@pytest.mark.parametrize(
    ("route", "query", "cell"),
    [
        ("installations:streams", "", "'=Gas"),
        ("installations:history", "", "Added stream “=Gas”"),
        ("assessments:versions", "", "Approved"),
        ("monitoring:checks", "", "Within the limit"),
        ("deliveries:suppliers", "&list=suppliers", "1"),
    ],
)
def test_an_installations_lists(world, route, query, cell):
    stream = one_meter(world, name="=Gas")
    in_force(world)
    signed_check(world)
    add_delivery(world, stream=stream)
    client, url = client_of(world.viewer), reverse(route, args=[world.installation.pk])
    assert f"?format=csv{query}".replace("&", "&amp;") in client.get(url).text
    assert cell in cells(client.get(f"{url}?format=csv{query}"))


@pytest.mark.parametrize(
    ("route", "own", "foreign"),
    [("installations:list", "viewer", "foreign_admin"), ("reviews:queue", "officer", "foreign_officer")],
)
def test_home_lists_hold_only_what_the_reader_may_see(world, route, own, foreign):
    frozen(world)
    url = f"{reverse(route)}?format=csv"
    assert world.installation.name in cells(client_of(getattr(world, own)).get(url))
    assert world.installation.name not in cells(client_of(getattr(world, foreign)).get(url))


def cells(response):
    return {cell for row in csv.reader(io.StringIO(response.content.decode("utf-8-sig"))) for cell in row}
