"""Triggers with which the database itself protects `Permanent` rows.

They are made anew after every `migrate`, not in migrations: SQLite drops a table's triggers
whenever a migration rebuilds it, and a new column must be protected too.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connections, transaction

POSTGRESQL_REFUSAL = """
    CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        RAISE EXCEPTION 'rows of % are permanent', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
    END $$
"""


def install_guards(using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    with transaction.atomic(using), connection.cursor() as cursor:
        remove_guards(using)
        if connection.vendor == "postgresql":
            cursor.execute(POSTGRESQL_REFUSAL)
        statements = _postgresql_triggers if connection.vendor == "postgresql" else _sqlite_triggers
        for table, columns in _guarded_tables(using):
            for statement in statements(table, columns):
                cursor.execute(statement)


def remove_guards(using: str = "default") -> None:
    """For a migration that must rewrite permanent rows, and for emptying a test database."""
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS refuse_change() CASCADE")
            return
        cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name GLOB '*_refuse_*'")
        for (name,) in cursor.fetchall():
            cursor.execute(f'DROP TRIGGER "{name}"')


def _guarded_tables(using: str) -> Iterator[tuple[str, list[str]]]:
    connection = connections[using]
    tables = connection.introspection.table_names()
    for model in apps.get_models():
        changeable = getattr(model, "changeable_fields", None)
        table = model._meta.db_table
        if changeable is None or table not in tables:
            continue
        free = {field.column for field in model._meta.fields if field.name in changeable}
        with connection.cursor() as cursor:
            columns = connection.introspection.get_table_description(cursor, table)
        yield table, [column.name for column in columns if column.name not in free]


def _postgresql_triggers(table: str, columns: list[str]) -> list[str]:
    changed = " OR ".join(f'OLD."{name}" IS DISTINCT FROM NEW."{name}"' for name in columns)
    refuse = "EXECUTE FUNCTION refuse_change()"
    return [
        f'CREATE TRIGGER refuse_update BEFORE UPDATE ON "{table}" FOR EACH ROW WHEN ({changed}) {refuse}',
        f'CREATE TRIGGER refuse_delete BEFORE DELETE ON "{table}" FOR EACH ROW {refuse}',
        f'CREATE TRIGGER refuse_truncate BEFORE TRUNCATE ON "{table}" {refuse}',
    ]


def _sqlite_triggers(table: str, columns: list[str]) -> list[str]:
    changed = " OR ".join(f'OLD."{name}" IS NOT NEW."{name}"' for name in columns)
    # INSERT OR REPLACE deletes without firing the delete trigger.
    replaced = f'EXISTS (SELECT 1 FROM "{table}" WHERE id = NEW.id)'
    refuse = f"BEGIN SELECT RAISE(ABORT, 'rows of {table} are permanent'); END"
    return [
        f'CREATE TRIGGER "{table}_refuse_update" BEFORE UPDATE ON "{table}" WHEN {changed} {refuse}',
        f'CREATE TRIGGER "{table}_refuse_delete" BEFORE DELETE ON "{table}" {refuse}',
        f'CREATE TRIGGER "{table}_refuse_replace" BEFORE INSERT ON "{table}" WHEN {replaced} {refuse}',
    ]
