"""Rows as JSON, exactly: dumpdata cuts off microseconds, which the audit trail hashes."""

import base64
import datetime
import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast

Migration = tuple[str, str]
Table = type[models.Model]

# `migrate` fills these again, and sessions would open the site to whoever holds the backup.
NOT_KEPT = {"django_migrations", "django_content_type", "auth_permission", "django_session"}
NOT_KEPT |= {"shared_cache", "installations_memo"}  # What these hold is worked out again.
_AS_TEXT = {"TextField", "JSONField"}
_ROWS_IN_MEMORY = 200


def tables_after(migrations: Iterable[Migration]) -> dict[str, Table]:
    state = MigrationLoader(None).project_state(sorted(migrations))
    every = state.apps.get_models(include_auto_created=True)
    return {
        model._meta.db_table: model
        for model in every
        if model._meta.managed and not model._meta.proxy and model._meta.db_table not in NOT_KEPT
    }


def fields_of(table: Table) -> dict[str, models.Field]:
    return {str(field.column): field for field in table._meta.local_concrete_fields if not field.generated}


def read_rows(table: Table) -> Iterator[bytes]:
    # Documents travel as the text that is stored, so that not even a damaged one is respelt.
    columns = [
        Cast(field.attname, models.TextField()) if field.get_internal_type() in _AS_TEXT else field.attname
        for field in fields_of(table).values()
    ]
    for row in table._base_manager.order_by().values_list(*columns).iterator(chunk_size=_ROWS_IN_MEMORY):
        yield json.dumps(row, default=_plain, separators=(",", ":")).encode() + b"\n"


def write_rows(table: Table, columns: list[str], lines: Iterable[bytes]) -> None:
    """In plain SQL, so that no default, signal or automatic timestamp touches a value."""
    fields = [fields_of(table)[column] for column in columns]
    rows = ([_stored(*pair) for pair in zip(fields, json.loads(line), strict=True)] for line in lines)
    quote = connection.ops.quote_name
    target = f"{quote(table._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.cursor.executemany(
                f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", rows
            )


def _plain(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


def _stored(field: models.Field, value: Any) -> Any:
    if value is None or field.get_internal_type() in _AS_TEXT:
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
