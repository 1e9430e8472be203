import pytest
from django.urls import reverse

from apps.core.errors import Refused
from apps.installations import actions
from tests.world import client_of


@pytest.mark.parametrize(
    ("emissions", "answers", "expected"),
    [
        (30_000, {"type": "solid-fuel"}, ["Tier 1", "7.5", "category A"]),
        (700_000, {"type": "solid-fuel"}, ["Tier 4", "1.5", "category B or C"]),
        (700_000, {"type": "flaring"}, ["Tier 3", "7.5", "category B or C"]),
        (9_000, {"type": "commercial-standard-fuel"}, ["Tier 1", "7.5", "low emissions"]),
        (9_000, {"gas": "CO2-transfer"}, ["Tier 4", "2.5", "Transferred"]),
        (9_000, {"gas": "N2O"}, ["Tier 2", "7.5", "category A"]),
        (700_000, {"type": "solid-fuel", "stream_class": "de-minimis"}, ["None", "estimate"]),
    ],
)
def test_the_required_tier_is_shown_before_saving(world, emissions, answers, expected):
    installation = world.add_installation("Works", average_emissions_t=emissions)
    url = reverse("installations:requirement", args=[installation.pk])
    answer = (
        client_of(world.editor).get(url, {"stream_class": "major", **answers}).text.partition("<table>")[0]
    )
    assert [words for words in expected if words not in answer] == []
    assert not installation.streams.exists()


def test_every_type_can_be_added(world):
    client, pk = client_of(world.editor), world.installation.pk
    types = list(world.installation.book.stream_types)
    for kind in types:
        client.post(
            reverse("installations:stream_add", args=[pk]),
            {"name": kind, "type": kind, "stream_class": "major"},
        )
    assert list(world.installation.streams.values_list("type", flat=True)) == types
    assert len(types) == 43


def test_a_type_is_refused_before_its_year(world):
    world.add_stream("Refuse", type="waste")
    world.installation.year = 2023
    with pytest.raises(Refused, match="only from 2024"):
        actions.change_installation(installation=world.installation, by=world.editor)
    with pytest.raises(Refused, match="only from 2024"):
        world.add_stream("Refuse", world.add_installation("Older", year=2023), type="waste")


def test_an_n2o_source_ends_low_emitter_status(world):
    installation = world.add_installation("Acid plant", average_emissions_t=9_000)
    world.add_stream("Tail gas", installation, gas="N2O")
    installation.refresh_from_db()
    assert not installation.low_emitter


def test_keys_stay_unique_and_survive_a_renaming(world):
    first, second = world.add_stream("Газ"), world.add_stream("Вугілля")
    first.name = "Gas"
    actions.save_stream(stream=first, by=world.editor)
    assert (first.key, second.key) == ("stream", "stream-2")
