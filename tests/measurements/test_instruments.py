"""What becomes of a stream when its instrument has another unit, changes it, or is replaced."""

import pytest
from django.urls import reverse

from apps.instruments.actions import save_instrument
from apps.measurements.entries import Entry
from tests.assessments.builders import calculated
from tests.assessments.folds import folds_of, unfolded
from tests.instruments.builders import add_instrument
from tests.measurements.builders import line, measure, one_meter, set_emissions
from tests.measurements.test_snapshot import documents_of
from tests.portability.test_cases import imported
from tests.world import client_of


def weighed(world, amount=1000, unit="kg"):
    """±0.02 t on 1000 kg is 2 %."""
    component = {"name": "Scale", "size": "absolute", "value": 0.02}
    scale = add_instrument(
        world, "W-1", "components", kind="scale", unit="t", range_max=3, components=[component]
    )
    measure(world, world.stream, unit=unit, lines=[line("loads", scale, amount, unit)])
    return scale


def pct_of(installation):
    [figures] = documents_of(installation).stream_figures.values()
    return figures["uncertainty_pct"]


def test_an_amount_in_another_unit_is_converted_and_shown(world):
    weighed(world)
    draft = calculated(world)
    client = client_of(world.editor)
    page = unfolded(client, folds_of(client, draft.url))

    assert pct_of(world.installation) == pytest.approx(2)
    assert draft.blockers == []
    assert "±0.02\xa0t" in page and "±20\xa0kg" in page
    assert pct_of(imported(world, draft.documents.case)) == pytest.approx(2)


def test_an_amount_of_another_kind_blocks_submission(world):
    weighed(world, unit="l")
    [blocker] = calculated(world).blockers
    assert "is in t, which cannot be converted to l" in blocker.message
    assert (
        "cannot be converted"
        in client_of(world.editor).get(world.stream.get_absolute_url(), follow=True).text
    )


def test_changing_the_instruments_unit_keeps_its_amounts(world):
    scale = weighed(world)
    scale.unit = "kg"
    save_instrument(instrument=scale, by=world.editor)
    assert (scale.components[0]["value"], pct_of(world.installation)) == (20, pytest.approx(2))


@pytest.mark.parametrize("move", [True, False])
def test_a_successor_can_take_over_the_streams(world, move):
    old = add_instrument(world)
    stream, other = one_meter(world, instrument=old), one_meter(world, name="Other")
    set_emissions(world, stream, factors=[{"id": "emission_factor", "value": 0.002, "instrument": old.key}])
    answers = {"tag": old.tag, "kind": "turbine", "medium": "gas", "controlled_by": "operator"}
    url = reverse("instruments:replace", args=[world.installation.pk, old.pk])

    client_of(world.editor).post(url, answers | ({"move_streams": "on"} if move else {}))

    old.refresh_from_db()
    used = old.successor if move else old
    assert Entry.of(stream).instrument_keys == {used.key}
    assert [use.instrument for use in stream.instrument_uses.all()] == [used]
    assert Entry.of(other).instrument_keys == {"other-meter"}
