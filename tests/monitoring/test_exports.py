import pytest
from django.urls import reverse

from tests.monitoring.builders import sent_notification
from tests.world import client_of


@pytest.mark.parametrize(
    ("route", "reader", "words"),
    [
        ("agenda", "viewer", "Example boiler house,Calibration,FT-101"),
        ("nonconformities", "verifier", "Replace the bearings."),
        ("notifications", "officer", "FT-101,Example boiler house,Example Heat,Still open"),
    ],
)
def test_a_list_exports_what_its_reader_may_see(world, route, reader, words):
    sent_notification(world)
    url = reverse(f"monitoring:{route}", args=[world.installation.pk] if route == "nonconformities" else [])
    client = client_of(getattr(world, reader))
    assert "?format=xlsx" in client.get(url).text
    assert words in client.get(url, {"format": "csv"}).text
    assert client.get(url, {"format": "xlsx"}).content.startswith(b"PK")
    for stranger in (world.foreign_admin, world.foreign_officer):
        assert "FT-101" not in client_of(stranger).get(url, {"format": "csv"}).text
