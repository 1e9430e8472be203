"""Inserts deliveries without model instances, whose building would take most of a large import's time."""

import datetime
import uuid
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.db import DEFAULT_DB_ALIAS, connections
from django.utils import timezone

from apps.deliveries.models import Delivery, SupplierMeter
from apps.installations.models import Installation, Stream


class Load(NamedTuple):
    stream: Stream
    date: datetime.date
    supplier: str
    meter: str
    amount: float
    unit: str
    vehicle: str = ""
    ticket: str = ""
    digest: str = ""


def insert_loads(
    installation: Installation,
    loads: Sequence[Load],
    meters: Mapping[tuple[str, str], SupplierMeter],
    import_id: uuid.UUID,
) -> None:
    connection, now = connections[DEFAULT_DB_ALIAS], timezone.now()
    fields = {field.name: field for field in Delivery._meta.fields}

    @cache
    def stored(name: str, value: Any) -> Any:
        return fields[name].get_db_prep_save(value, connection)

    def row(pk: uuid.UUID, load: Load) -> list[Any]:
        values = {
            "id": fields["id"].get_db_prep_save(pk, connection),
            "revision": 0,
            "created_at": stored("created_at", now),
            "installation": stored("installation", installation.pk),
            "stream": stored("stream", load.stream.pk),
            "date": stored("date", load.date),
            "meter": stored("meter", meters[load.supplier, load.meter].pk),
            "vehicle": load.vehicle,
            "ticket": load.ticket,
            "amount": load.amount,
            "unit": load.unit,
            "import_id": stored("import_id", import_id),
            "import_digest": load.digest,
        }
        return [values[name] for name in fields]

    quote = connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields.values())
    target = f"{quote(Delivery._meta.db_table)} ({columns})"
    # Ascending ids keep a day's deliveries in the file's order, and fill the index from one end.
    rows: Any = map(row, sorted((uuid.uuid4() for _load in loads), key=lambda pk: pk.int), loads)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for values in rows:
                    copy.write_row(values)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", rows)
