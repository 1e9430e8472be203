import copy
import datetime

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.html import strip_tags

from apps.audit.actions import record_event, save_record
from apps.audit.models import Event
from apps.audit.timeline import RAW_ID, Change, changes, sentence
from apps.core.errors import EditConflict
from apps.statements.models import Procedure
from tests.measurements.builders import example_7


def history(world):
    return Event.objects.filter(chain=world.installation.pk).order_by("position")


def saved(world, record, **values):
    vars(record).update(values)
    save_record(record, chain=world.installation.pk, by=world.editor)
    return history(world).last()


def test_labels_in_place_of_codes(world):
    event = saved(world, world.stream, stream_class="de-minimis", fall_back=True, description="Pilot flame")
    assert sentence(event) == "Changed stream “Natural gas”"
    assert changes(event) == [
        Change("Class", "Major", "De-minimis"),
        Change("Monitored by the fall-back method", "No", "Yes"),
        Change("Description", "–", "Pilot flame"),
    ]


def test_figures_and_dates(world):
    (emissions,) = changes(saved(world, world.installation, average_emissions_t=30_000.001))
    assert emissions.after.startswith("30\xa0000.001\xa0t")
    (end,) = changes(saved(world, world.engagement, end_date=datetime.date(2099, 3, 1)))
    assert end.after == "1\xa0Mar\xa02099"


def test_the_page_has_no_ids_and_no_markup_of_users(world, django_assert_num_queries):
    world.attach(world.add_stream("<i>Gas</i>"))
    with django_assert_num_queries(1):
        page = render_to_string("audit/timeline.html", {"events": history(world)})
    assert "<i>" not in page
    assert "Added stream “&lt;i&gt;Gas&lt;/i&gt;”" in page
    assert "Example editor · " in page
    assert not RAW_ID.search(strip_tags(page))


def test_an_unknown_kind_of_event_is_still_listed(world):
    after = {"points": [{"load": 1.5, "as_found": True}]}
    event = record_event(chain=world.installation.pk, verb="gone", subject=world.stream, by=None, after=after)
    assert sentence(event) == "Stream “Natural gas”"
    assert changes(event) == [Change("Points", "–", "Load: 1.5; As found: Yes")]


def told(world, subject, **after):
    event = record_event(chain=world.installation.pk, verb="changed", subject=subject, by=None, after=after)
    return {change.label: change.after for change in changes(event)}


def test_the_rows_of_a_measurement_name_their_instruments_and_units(world):
    measurement = example_7(world).measurement
    tank = world.installation.instruments.get(key=measurement.stocks[0]["instrument"])
    line = measurement.lines[0]
    factor = {"id": "x7", "name": "Rho", "kind": "density", "unit": "kg/m3", "applies_to": [line["id"]]}
    factor |= {"instrument": tank.key, "value": 1840.5, "uncertainty": [{"pct": 0.5}]}
    with translation.override("uk"):
        (shown,) = told(world, measurement, factors=[factor]).values()
    assert shown.startswith("Rho — ") and "x7" not in shown
    for expected in ("Густина", "кг/м³", line["name"], str(tank), "1\xa0840,5", "0,5\xa0%"):
        assert expected in shown


def test_a_check_list_reads_as_its_questions(world):
    example_7(world)
    instrument = world.installation.instruments.first()
    rows = [{"code": "wind", "answer": "not-met"}, {"code": "pressure", "used_max": 4.5, "unit": "bar"}]
    assert told(world, instrument, checklist=rows)["Check-list"].splitlines() == [
        "It is sheltered from wind. — Answer: Not met",
        "Absolute pressure — Unit: bar; Used range, to: 4.5",
    ]


def test_a_file_names_its_purpose(world):
    attachment = world.attach(world.stream)
    assert told(world, attachment, purpose="certificate") == {"Purpose": "Calibration certificate"}


def test_a_name_stored_in_one_language_is_read_in_another(world):
    procedure = Procedure(installation=world.installation, kind=Procedure.Kind.values[0])
    with translation.override("fi"):
        event = record_event(chain=world.installation.pk, verb="added", subject=procedure, by=None)
    assert event.subject_name != str(procedure)
    assert sentence(event) == f"Added procedure “{procedure}”"
    assert event.hash == event.expected_hash()


def test_a_reviews_claim_is_read_in_the_readers_language():
    claim = "FT-1: The operator’s own drift of 0.25 % applies."
    event = Event(subject_type="reviews.review", before={}, after={"part": claim, "state": "accepted"})
    assert [change.after for change in changes(event)] == [claim, "Accepted"]
    with translation.override("pl"):
        part = changes(event)[0].after
    assert part.startswith("FT-1: ") and "dryf" in part and "0,25" in part


def test_a_date_in_a_name_is_written_as_the_language_does_and_users_text_is_not():
    dated = Event(verb="added", subject_type="calibrations.calibration", subject_name="FT-1, 2026-03-01")
    named = Event(verb="added", subject_type="installations.stream", subject_name="Batch 2026-03-01")
    with translation.override("fi"):
        assert "FT-1, 1.3.2026" in sentence(dated)
        assert "Batch 2026-03-01" in sentence(named)


def test_an_edit_conflict_words_the_saved_values_too(world):
    stale = copy.copy(world.stream)
    saved(world, world.stream, stream_class="de-minimis", fall_back=True)
    with pytest.raises(EditConflict) as conflict:
        saved(world, stale, description="Mine")
    assert "Class: De-minimis; Monitored by the fall-back method: Yes; Description: –" in str(
        conflict.value.message
    )
