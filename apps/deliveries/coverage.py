"""The meters whose evidence has to be chased."""

import datetime
import uuid
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Max, Min

from apps.deliveries.models import Delivery, SupplierMeter
from apps.installations.models import Stream


@dataclass(frozen=True)
class Gap:
    """A meter's deliveries on days for which it has no valid evidence."""

    meter: SupplierMeter
    count: int
    first_date: datetime.date
    last_date: datetime.date


def gaps(
    installation_ids: Iterable[uuid.UUID], year: int | None = None, stream: Stream | None = None
) -> list[Gap]:
    ids = list(installation_ids)
    # Naming the meters' installations too keeps the database from reading every meter of the site.
    deliveries = Delivery.objects.filter(
        installation__in=ids, meter__installation__in=ids, stream__archived_at=None
    )
    if year:
        deliveries = deliveries.filter(date__year=year)
    if stream:
        deliveries = deliveries.filter(stream=stream)
    grouped = deliveries.uncovered().order_by().values("meter")
    rows = list(grouped.annotate(count=Count("pk"), first_date=Min("date"), last_date=Max("date")))
    meters = SupplierMeter.objects.select_related("supplier").in_bulk([row["meter"] for row in rows])
    found = [Gap(meters[row["meter"]], row["count"], row["first_date"], row["last_date"]) for row in rows]
    return sorted(found, key=lambda gap: (gap.meter.supplier.key, gap.meter.key))
