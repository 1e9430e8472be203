import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.calibrations.standing import standing_of
from apps.core.errors import Refused
from apps.instruments import actions
from apps.instruments.influences import CONDITIONS, annex, label_of
from tests.instruments.builders import add_instrument, bare_instrument
from tests.world import client_of


def register_of(world):
    return f"/installations/{world.installation.pk}/instruments/"


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"tag": "ft-101"}, "tag"),
        ({"kind": "toaster"}, "kind"),
        ({"range_min": 5, "range_max": 5}, "range_max"),
        ({"specified_pct": -1}, "specified_pct"),
        ({"specified_pct": float("nan")}, "specified_pct"),
        ({"adjustment_factor": 1.5}, "adjustment_reason"),
        ({"limit_confirmed": True}, "legal_reference"),
        ({"accuracy_class": "scale-III", "scale_interval": 1, "gross_load": 40_000}, "gross_load"),
        ({"components": [{"name": "Spread", "size": "readings", "readings": [1, 1]}]}, "readings"),
        ({"components": [{"name": "Zero", "size": "absolute", "value": 1}], "unit": "m3/h"}, "used_min"),
    ],
)
def test_bad_input_names_its_field(world, fields, field):
    bare_instrument(world, "FT-101")
    with pytest.raises(Refused) as refusal:
        bare_instrument(world, **{"tag": "FT-102", **fields})
    assert (refusal.value.field, world.installation.instruments.count()) == (field, 1)


def test_a_successor_takes_the_tag_but_nothing_that_belongs_to_the_device(world):
    old = add_instrument(world, basis="calibration", location="Hall 2", serial_number="004417")
    new = actions.replace_instrument(instrument=old, successor=actions.draft_successor(old), by=world.editor)
    assert (new.tag, new.key, new.location, new.serial_number, new.basis) == (
        "FT-101",
        "ft-101-2",
        "Hall 2",
        "",
        "",
    )
    assert old.archived_at and old.successor == new
    with pytest.raises(Refused, match="already has the tag"):
        actions.set_instrument_archived(instrument=old, archived=False, by=world.editor)


def test_the_list_searches_filters_and_sorts(world):
    bare_instrument(world, "A-1", location="Yard", kind="weighbridge")
    add_instrument(world, "B-2", location="Hall", serial_number="004417")
    client = client_of(world.verifier)

    def tags(**query):
        return [instrument.tag for instrument in client.get(register_of(world), query).context["page"]]

    assert tags(q="4417") == tags(basis="legal") == ["B-2"]
    assert tags(kind="weighbridge") == tags(basis="none") == ["A-1"]
    assert (tags(sort="location"), tags(sort="nonsense"), tags(show="archived")) == (
        ["B-2", "A-1"],
        ["A-1", "B-2"],
        [],
    )


@pytest.mark.parametrize("listing", ["instruments", "calibrations"])
def test_a_lists_queries_do_not_grow(world, listing):
    client = client_of(world.editor)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(f"/installations/{world.installation.pk}/{listing}/")
        return len(captured)

    add_instrument(world, basis="calibration")
    few = queries()
    for basis in ("calibration", "default", "legal"):
        add_instrument(world, basis, basis)
    assert queries() == few


def test_components_are_added_changed_and_guarded_against_lost_edits(world):
    instrument = add_instrument(world, basis="components", pct=3, kind="sampling")
    client, url = client_of(world.editor), instrument.get_absolute_url() + "components/"
    typed = {"name": "Repeatability", "size": "readings", "readings_of": "single", "in_service_factor": "1"}
    assert "Reading 2" in client.post(url, {**typed, "revision": 0, "readings": "99\nabc"}).text
    client.post(url, {**typed, "revision": 0, "readings": "99,0\n100; 101"})
    assert (
        "while you were editing" in client.post(url + "0/", {**typed, "revision": 0, "readings": "1;2"}).text
    )
    assert client.post(url + "0/remove/", {"revision": 0}).status_code == 409
    instrument.refresh_from_db()
    # s is 1 % of the mean, and Student's t for two degrees of freedom is 4.303.
    assert standing_of(instrument).chosen.result["uncertainty_pct"] == pytest.approx(
        (9 + 4.303**2) ** 0.5, 1e-3
    )


def test_the_four_steps_page_saves_what_it_shows(world):
    instrument = add_instrument(world, basis="default", kind="ultrasonic")
    client, url = client_of(world.editor), instrument.get_absolute_url() + "steps/"
    shown = {
        field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None
    }
    assert client.post(url, shown).status_code == 302
    instrument.refresh_from_db()
    assert standing_of(instrument).chosen.admissible
    own = next(name for name in shown if name.endswith("-name")).removesuffix("name")
    extra = {
        own + "name": "Wind",
        own + "specified_max": "5",
        own + "used_max": "9",
        "revision": instrument.revision,
    }
    client.post(url, shown | extra)
    instrument.refresh_from_db()
    assert standing_of(instrument).chosen.obstacles == ["checklist-failed"]


def test_every_default_value_has_its_conditions_in_words(world):
    book, conditions = world.installation.book, annex()["conditions"]
    assert set(conditions) == set(book.default_instruments)
    assert {code for codes in conditions.values() for code in codes} <= set(CONDITIONS)
    assert not any("%(" in label_of(code, book) for code in CONDITIONS)


def test_replacement_and_maintenance_through_the_pages(world):
    old, client = add_instrument(world), client_of(world.editor)
    page = old.get_absolute_url()
    client.post(page + "maintenance/", {"date": "2025-02-01", "work": "Bearings oiled"})
    assert "Bearings oiled" in client_of(world.verifier).get(page).text
    new = {"tag": "FT-101", "kind": "rotor", "medium": "gas", "controlled_by": "operator"}
    assert client.post(page + "replace/", new).url.endswith("/questions/")
    assert world.installation.instruments.active().get().kind == "rotor"
    assert "Replaced by" in client.get(page).text
