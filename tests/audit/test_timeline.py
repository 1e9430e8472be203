import datetime

from django.template.loader import render_to_string
from django.utils.html import strip_tags

from apps.audit.actions import record_event, save_record
from apps.audit.models import Event
from apps.audit.timeline import RAW_ID, Change, changes, sentence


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
