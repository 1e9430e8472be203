from datetime import date

import pytest
from django.urls import reverse

from apps.audit.models import Event
from apps.core.errors import Refused
from apps.deliveries import actions
from apps.deliveries.coverage import gaps
from apps.deliveries.models import Delivery
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_instrument
from tests.world import client_of, pdf_upload


def url(world, name, *records):
    return reverse(f"deliveries:{name}", args=[world.installation.pk, *(record.pk for record in records)])


def entry(world, **fields):
    typed = {"date": "2026-01-14", "supplier": "Example Oil", "meter_number": "FM-1", "amount": "24 980,5"}
    return {"stream": world.stream.pk, "unit": "l", **typed, **fields}


def test_add_correct_and_remove_leave_events(world):
    client = client_of(world.editor)
    client.post(url(world, "add"), entry(world))
    delivery = Delivery.objects.get()
    assert delivery.amount == 24_980.5
    client.post(url(world, "edit", delivery), entry(world, meter_number="FM-2", revision=0))
    assert Delivery.objects.get().meter.number == "FM-2"
    client.post(url(world, "remove", delivery))
    events = Event.objects.filter(subject_id=str(delivery.pk)).order_by("position")
    assert [event.verb for event in events] == ["added", "changed", "removed"]


def test_a_foreign_stream_is_no_choice(world):
    foreign = world.add_stream(installation=world.foreign_installation, by=world.foreign_admin)
    response = client_of(world.editor).post(url(world, "add"), entry(world, stream=foreign.pk))
    assert list(response.context["form"].errors) == ["stream"]


def test_filters(world):
    add_evidence(world, add_delivery(world, "FM-1", ticket="A").meter)
    add_delivery(world, "FM-2", ticket="B", supplier="Example Haulage")

    def tickets(**query):
        return sorted(
            d.ticket for d in client_of(world.verifier).get(url(world, "log"), query).context["deliveries"]
        )

    assert tickets() == tickets(year="nonsense") == ["A", "B"]
    assert tickets(uncovered="on") == tickets(q="haul") == ["B"]
    assert tickets(stream=world.add_stream("Coal").pk) == []


def test_the_list_for_chasing_exports(world):
    add_delivery(world, "FM-1", date=date(2026, 1, 14))
    content = client_of(world.viewer).get(url(world, "suppliers"), {"format": "csv"}).content
    assert content.splitlines()[1:] == [b"Example Oil,FM-1,1,2026-01-14,2026-01-14"]


def test_a_contract_entered_on_the_page_closes_the_gap_unless_it_undercuts_its_class(world):
    page = url(world, "evidence_add", add_delivery(world).meter.supplier)
    contract = {
        "kind": "contract",
        "start_date": "2020-01-01",
        "end_date": "2099-01-01",
        "legal_control": "False",
    }
    contract["accuracy_class"] = "liquid-system-0.5"
    client = client_of(world.editor)
    refused = client.post(page, {**contract, "mpes_pct": "0,3", "file": pdf_upload()})
    assert list(refused.context["form"].errors) == ["mpes_pct"]
    assert len(gaps([world.installation.pk])) == 1
    client.post(page, {**contract, "mpes_pct": "1 %", "file": pdf_upload()})
    assert gaps([world.installation.pk]) == []


def test_a_meter_with_a_tag_of_the_register_is_that_instrument(world):
    weighbridge = add_instrument(world, tag="WB-1")
    assert add_delivery(world, "wb 1").meter.instrument == weighbridge
    assert gaps([world.installation.pk]) == []


def test_renaming_a_supplier_to_anothers_name_merges_them(world):
    kept = add_delivery(world, "FM-1").meter.supplier
    add_evidence(world, add_delivery(world, "FM-1", supplier="Exmple Oil").meter)
    misspelt = add_delivery(world, "FM-2", supplier="Exmple Oil").meter.supplier
    client_of(world.editor).post(url(world, "supplier_edit", misspelt), {"name": "Example Oil"})
    assert list(world.installation.suppliers.all()) == [kept]
    assert [(str(gap.meter), gap.count) for gap in gaps([world.installation.pk])] == [("FM-2", 1)]
    with pytest.raises(Refused):
        actions.delete_supplier(supplier=kept, by=world.editor)
