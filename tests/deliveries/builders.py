from datetime import date

from apps.deliveries import actions
from apps.deliveries.models import Delivery, MeterEvidence
from tests.world import pdf_upload


def add_delivery(world, meter="FM-1", amount=25_000, *, supplier="Example Oil", day="01-14", **fields):
    """`day` is a month and day in the installation's reporting year."""
    installation = world.installation
    defaults = {"date": date.fromisoformat(f"{installation.year}-{day}"), "unit": "l"}
    fields["stream"] = fields.get("stream") or world.stream
    delivery = Delivery(installation=installation, amount=amount, **{**defaults, **fields})
    return actions.save_delivery(delivery=delivery, supplier=supplier, meter_number=meter, by=world.editor)


def add_evidence(world, meter, kind="verification", *, days=("01-01", "12-31"), file=True, **fields):
    """A contract is given to the meter's supplier."""
    start, end = (date.fromisoformat(f"{world.installation.year}-{day}") for day in days)
    evidence = MeterEvidence(
        installation=world.installation,
        supplier=meter.supplier,
        meter=meter,
        kind=kind,
        start_date=start,
        end_date=end,
        **({"mpes_pct": 1} | fields),
    )
    return actions.save_evidence(evidence=evidence, upload=pdf_upload() if file else None, by=world.editor)
