import math
from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.core.errors import Refused
from apps.deliveries.snapshot import deliveries_by_stream
from apps.instruments.actions import replace_instrument
from tests.assessments.builders import calculated, frozen
from tests.deliveries.builders import add_delivery, add_evidence
from tests.imports.builders import imported, sample
from tests.instruments.builders import add_instrument
from tests.measurements.builders import measure
from tests.reviews.builders import change
from tests.world import client_of


def test_an_imported_log_is_submitted_only_once_every_meter_has_evidence(world):
    world.installation.year = 2026
    world.installation.save()
    measure(world, world.stream, "tank", unit="m3", lines=[{"id": "log", "name": "Log", "from_log": True}])
    imported(world, "deliveries", sample("deliveries"))
    first, second = (supplier.meters.first() for supplier in world.installation.suppliers.all())
    contract = add_evidence(world, first, "contract", reference="Supply contract 7")
    with pytest.raises(Refused):
        frozen(world)
    add_evidence(world, second, "contract")
    version = frozen(world)
    figures = version.result["source_streams"][0]
    assert figures["quantity"] == pytest.approx(119.234)
    assert figures["uncertainty_pct"] == pytest.approx(math.hypot(49_983, 25_110, 19_381, 24_760) / 119_234)

    removal = reverse(
        "deliveries:evidence_remove", args=[world.installation.pk, first.supplier_id, contract.pk]
    )
    assert client_of(world.editor).post(removal).status_code == 302
    assert "Supply contract 7" in client_of(world.verifier).get(version.get_absolute_url()).text


def test_a_weighbridge_that_was_replaced_answers_only_for_its_own_days(world):
    """Its verification has run out since, which is why it went."""
    year = timezone.localdate().year - 1
    world.installation.year = year
    world.installation.save()
    old = add_instrument(world, "WB-1", pct=2, kind="weighbridge", verified_until_date=date(year, 3, 31))
    add_delivery(world, "WB-1", 30, day="02-28", unit="t")
    measure(world, world.stream, "tank", unit="t", lines=[{"id": "log", "name": "Log", "from_log": True}])
    new = add_instrument(world, "WB-2", pct=2, kind="weighbridge", installed_date=date(year, 3, 1))
    replace_instrument(instrument=old, successor=new, by=world.editor, move_streams=True)
    add_delivery(world, "WB-1", 40, day="03-01", unit="t")

    assert frozen(world).result["source_streams"][0]["uncertainty_pct"] == pytest.approx(100 / 70)

    change(old, world.editor, verified_until_date=date(year, 1, 31))
    assert calculated(world).documents.result["source_streams"][0]["verdict"] == "incomplete"


def test_a_successor_with_no_date_does_not_take_over_earlier_deliveries(world):
    world.installation.year -= 1
    world.installation.save()
    old = add_instrument(world, "WB-1", kind="weighbridge")
    add_delivery(world, "WB-1")
    replace_instrument(instrument=old, successor=add_instrument(world, "WB-2"), by=world.editor)
    [log] = deliveries_by_stream(world.installation, world.installation.year).values()
    assert [line["instrument"] for line in log.lines] == [old.key]
