import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import Error, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from apps.operations.backups import FILES, FORMAT, MANIFEST, BackupError, table_entry
from apps.operations.backups.tables import NOT_KEPT, Migration, tables_after, write_rows


def restore_backup(source: Path) -> dict[str, Any]:
    """Into an empty database. The rows come last and in one transaction, so a failed run can be repeated."""
    try:
        with zipfile.ZipFile(source) as archive:
            manifest = _read_manifest(archive)
            _refuse_unless_empty()
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} fails its checksum")
            migrations = {(app, name) for app, name in manifest["migrations"]}
            _migrate_to(migrations)
            _restore_files(archive)
            _restore_rows(archive, manifest["tables"], migrations)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError) as error:
        raise BackupError(f"{source} is damaged or is not a Tierproof backup: {error}") from error
    # Brings an earlier release's records up to date, and installs the guards.
    call_command("migrate", verbosity=0)
    return manifest


def _read_manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest = json.loads(archive.read(MANIFEST))
    if not isinstance(manifest, dict) or "tables" not in manifest:
        raise ValueError("its manifest lists no tables")
    if manifest["format"] != FORMAT:
        raise BackupError("A later release made this backup. Upgrade Tierproof first.")
    return manifest


def _refuse_unless_empty() -> None:
    with connection.cursor() as cursor:
        for table in sorted(set(connection.introspection.table_names()) - NOT_KEPT):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                raise BackupError(
                    f"The database is not empty ({table} has rows), so nothing was restored. "
                    "Give a new DATA_DIR or DATABASE_URL."
                )


def _migrate_to(migrations: set[Migration]) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    if not migrations <= set(graph.nodes):
        raise BackupError("A later release made this backup. Upgrade Tierproof first.")
    if not set(executor.loader.applied_migrations) <= migrations:
        raise BackupError(
            "An earlier release made this backup. Restore it into a new database, without running migrate."
        )
    last = [
        key
        for key in migrations
        if not any(child.key in migrations for child in graph.node_map[key].children)
    ]
    executor.migrate(sorted(last))


def _restore_files(archive: zipfile.ZipFile) -> None:
    """A file that is there already stays, as when only the database moves."""
    for name in archive.namelist():
        if not name.startswith(FILES):
            continue
        path, content = name.removeprefix(FILES), archive.read(name)
        if not default_storage.exists(path):
            default_storage.save(path, ContentFile(content))
            continue
        with default_storage.open(path) as present:
            if present.read() != content:
                raise BackupError(f"The store holds a different file at {path}. Move it away and try again.")


def _restore_rows(archive: zipfile.ZipFile, described: dict[str, Any], migrations: set[Migration]) -> None:
    tables = tables_after(migrations)
    place = "the connection"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            for place, table in tables.items():
                with archive.open(table_entry(place)) as lines:
                    write_rows(table, described[place]["columns"], lines)
                if table._base_manager.count() != described[place]["rows"]:
                    raise ValueError(f"{place} has the wrong number of rows")
            for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                cursor.execute(statement)
            if connection.vendor == "postgresql":
                cursor.execute("ANALYZE")
            place = "the links between tables"
    except Error as error:
        raise BackupError(f"The database refused {place}, so no row was restored: {error}") from error
