import math

import pytest
from django.urls import reverse

from apps.core.errors import Refused
from tests.assessments.builders import frozen
from tests.deliveries.builders import add_evidence
from tests.imports.builders import imported, sample
from tests.measurements.builders import measure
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
