import json
import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from apps.operations.backups import FILES, FORMAT, MANIFEST, BackupError, table_entry
from apps.operations.backups.tables import Table, fields_of, read_rows, tables_after


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query inside sees the database at one instant, and holds up no writer."""
    connection.ensure_connection()
    database: Any = connection
    usual = getattr(database, "transaction_mode", None)
    database.transaction_mode = "DEFERRED"  # SQLite's alone.
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        database.transaction_mode = usual


def write_backup(target: Path) -> dict[str, Any]:
    """Call it inside `snapshot`. A file is whole before its row exists, so rows and files agree."""
    if target.exists():
        raise BackupError(f"{target} exists already. Name a new file.")
    # Under its name only when it is whole.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".backup-") as folder:
        draft = Path(folder) / target.name
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = _fill(archive)
                archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
            file.flush()
            os.fsync(file.fileno())
        with zipfile.ZipFile(draft) as written:
            if damaged := written.testzip():
                raise BackupError(f"{damaged} did not read back as it was written.")
        draft.replace(target)
    return manifest


def _fill(archive: zipfile.ZipFile) -> dict[str, Any]:
    loader = MigrationLoader(connection)
    applied = sorted(loader.applied_migrations)
    if not applied:
        raise BackupError("There is no site here. Check DATA_DIR and DATABASE_URL.")
    if not set(applied) <= set(loader.graph.nodes):
        raise BackupError("A later release has migrated this database. Back it up with that release.")
    tables = tables_after(applied)
    described = {name: _add_table(archive, table) for name, table in tables.items()}
    paths = sorted({path for table in tables.values() for path in _paths_in(table)})
    missing = [path for path in paths if not _add_file(archive, path)]
    return {
        "format": FORMAT,
        "created_at": timezone.now().isoformat(),
        "migrations": applied,
        "tables": described,
        "files": len(paths) - len(missing),
        "missing_files": missing,
    }


def _add_table(archive: zipfile.ZipFile, table: Table) -> dict[str, Any]:
    rows = 0
    with archive.open(table_entry(table._meta.db_table), "w", force_zip64=True) as entry:
        for line in read_rows(table):
            entry.write(line)
            rows += 1
    return {"columns": list(fields_of(table)), "rows": rows}


def _paths_in(table: Table) -> Iterator[str]:
    for field in fields_of(table).values():
        if isinstance(field, models.FileField):
            yield from filter(None, table._base_manager.values_list(field.attname, flat=True))


def _add_file(archive: zipfile.ZipFile, path: str) -> bool:
    """A report may be replaced meanwhile, and is made again. Missing evidence is for check_records."""
    try:
        file = default_storage.open(path)
    except FileNotFoundError:
        return False
    with file, archive.open(FILES + path, "w", force_zip64=True) as entry:
        shutil.copyfileobj(file, entry)
    return True
