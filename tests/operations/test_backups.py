"""The demo's SQLite site is backed up while it serves, and restored to each database and each store."""

import contextlib
import json
import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.operations.bucket import bucket_settings
from tests.operations.processes import query, wait_for
from tests.world import PDF

pytestmark = pytest.mark.processes

ADD_A_PERSON = "from apps.accounts.models import User; User.objects.create(email='new@example.org')"


@pytest.fixture(scope="module")
def backup(demo, installed):
    installed.tierproof("backup", "site.zip", home=demo.home, DATA_DIR=demo.data_dir)
    return demo.home / "site.zip"


def content_of(path):
    """Rows in a fixed order, with the JSON that PostgreSQL may respell read as values."""

    def value(cell):
        return (
            json.loads(cell) if isinstance(cell, str) and cell.startswith(("[{", '["', "[[", '{"')) else cell
        )

    with zipfile.ZipFile(path) as archive:
        entries = {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}
    return {
        name: [list(map(value, json.loads(line))) for line in sorted(content.splitlines())]
        if name.startswith("tables/")
        else content
        for name, content in entries.items()
    }


def rewritten(backup, target, change):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, change(name, source.read(name)))
    return target


def test_from_sqlite_to_postgresql_and_a_bucket_and_back(backup, demo, installed, postgres, tmp_path):
    assert backup.stat().st_mode & 0o077 == 0
    database = postgres.create("moved")
    with bucket_settings() as bucket:
        there = {"home": tmp_path, "DATABASE_URL": database, **bucket}
        assert "Histories: intact" in installed.tierproof("restore", backup, **there).stdout
        assert not list(tmp_path.rglob("files"))
        installed.tierproof("backup", "again.zip", **there)
        assert "not empty" in installed.tierproof("restore", backup, status=1, **there).stderr
        # Counters go on from the restored rows.
        installed.tierproof("shell", "--no-imports", "--command", ADD_A_PERSON, **there)
    assert content_of(tmp_path / "again.zip") == content_of(backup)
    with pytest.raises(psycopg.errors.RestrictViolation):
        query(database, "DELETE FROM audit_event")

    installed.tierproof("restore", "again.zip", home=tmp_path, DATA_DIR=tmp_path / "back")
    for table in ("audit_event", "assessments_version", "evidence_storedfile", "accounts_user"):
        columns = "id, email, password" if table == "accounts_user" else "*"
        sql = f"SELECT {columns} FROM {table} ORDER BY id"
        assert rows_in(tmp_path / "back", sql) == rows_in(demo.data_dir, sql) != []
    for (path,) in rows_in(demo.data_dir, "SELECT content FROM evidence_storedfile"):
        assert (tmp_path / "back/files" / path).read_bytes() == (demo.data_dir / "files" / path).read_bytes()
    with pytest.raises(sqlite3.IntegrityError, match="permanent"):
        rows_in(tmp_path / "back", "DELETE FROM audit_event")


def test_a_backup_holds_one_instant_and_holds_up_no_writer(deployment, tmp_path):
    written = ("audit_event", "evidence_storedfile", "installations_attachment")
    deployment.wait_until_idle()
    before = [deployment.query(f"SELECT count(*) FROM {table}")[0][0] for table in written]
    with ThreadPoolExecutor() as pool, deployment.stalling("accounts_invitation") as is_stalled:
        backing_up = pool.submit(deployment.tierproof, "backup", tmp_path / "live.zip")
        wait_for(is_stalled, "the backup to begin")
        deployment.operator.attach(deployment.drafts[0], PDF)
    assert "Histories: intact" in backing_up.result().stdout
    with zipfile.ZipFile(tmp_path / "live.zip") as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]
    assert min(map(list(tables).index, written)) > list(tables).index("accounts_invitation")
    assert [tables[table]["rows"] for table in written] == before


def rows_in(data_dir, sql):
    with contextlib.closing(sqlite3.connect(data_dir / "tierproof.sqlite3")) as database:
        return database.execute(sql).fetchall()


def test_a_refused_restore_leaves_the_database_empty_and_damage_is_named(backup, installed, tmp_path):
    def restore(file):
        return installed.tierproof(
            "restore", file, home=tmp_path, status=1, DATA_DIR=tmp_path / "site"
        ).stderr

    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    assert "damaged or is not a Tierproof backup" in restore("cut.zip")

    def without_people(name, content):
        return b"" if name == "tables/accounts_user.jsonl" else content

    assert "accounts_user has the wrong number of rows" in restore(
        rewritten(backup, tmp_path / "a.zip", without_people)
    )
    assert rows_in(tmp_path / "site", "SELECT * FROM audit_event") == []

    def forged(name, content):
        return content.replace(b"version.approved", b"version.rejected") if "audit_event" in name else content

    assert "has been changed" in restore(rewritten(backup, tmp_path / "b.zip", forged))
    again = installed.tierproof("backup", "c.zip", home=tmp_path, status=1, DATA_DIR=tmp_path / "site")
    assert "keep the earlier backups" in again.stderr and (tmp_path / "c.zip").exists()


def test_an_earlier_releases_backup_is_brought_up_to_date(backup, installed, tmp_path):
    old = {"home": tmp_path, "DATA_DIR": tmp_path / "old"}
    installed.tierproof("restore", backup, **old)
    installed.tierproof("migrate", "jobs", "0001", **old)
    assert "awaits migrations" in installed.tierproof("backup", "old.zip", **old).stderr
    assert "exists already" in installed.tierproof("backup", "old.zip", status=1, **old).stderr
    installed.tierproof("restore", "old.zip", home=tmp_path, DATA_DIR=tmp_path / "new")
    jobs = rows_in(tmp_path / "old", "SELECT id, '' FROM jobs_job ORDER BY id")
    assert rows_in(tmp_path / "new", "SELECT id, request_id FROM jobs_job ORDER BY id") == jobs != []
