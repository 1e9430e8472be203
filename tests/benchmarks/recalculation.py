"""`recalculate_all` on two workers, which run a copy of the code with one threshold changed."""

import json
import os
import shutil
import subprocess
import sys
import time

from django.db import connection

from apps.assessments.models import Version
from apps.operations.recalculating import current_versions
from config.environment import BASE_DIR, DATA_DIR
from tests.benchmarks import country, servers
from tests.benchmarks.figures import note, report

# Every installation has example 7, whose 3.007 % then falls from tier 2 to tier 1.
TIERS, CORRECTED_TIERS = (
    "Commercial standard fuels,t or Nm3,7.5,5,",
    "Commercial standard fuels,t or Nm3,7.5,3,",
)


def run():
    country.use("full")
    code, before = _corrected_code(), _digest_of_versions()
    with servers.services("full") as site, servers.workers(site, 2, code):
        start = time.perf_counter()
        command = [sys.executable, "manage.py", "recalculate_all", "--json"]
        done = subprocess.run(command, cwd=code, env=os.environ | site, stdout=subprocess.PIPE, check=True)
        elapsed = time.perf_counter() - start
    outcome = json.loads(done.stdout)
    fallen = [change for change in outcome["changes"] if change["field"] == "tier_achieved"]
    assert {change["subject"] for change in outcome["changes"]} == {"Gasoil"}
    assert {(change["frozen"], change["now"]) for change in fallen} == {(2, 1)}
    assert sorted(change["version_id"] for change in fallen) == sorted(map(str, current_versions()))
    assert _digest_of_versions() == before
    installations = len({change["installation_id"] for change in fallen})
    note(f"{outcome['versions']:,} versions of {installations:,} installations, each listed and none altered")
    report("Recalculating all", f"{elapsed:.0f} s", "under 300 s on two workers", elapsed < 300)


def _corrected_code():
    code = DATA_DIR / "corrected"
    for folder in ("apps", "config", "templates", "static"):
        shutil.copytree(BASE_DIR / folder, code / folder)
    shutil.copy(BASE_DIR / "manage.py", code)
    table = code / "apps/calculation/rulebooks/data/source-stream-types.csv"
    table.write_text(table.read_text().replace(TIERS, CORRECTED_TIERS))
    return code


def _digest_of_versions():
    with connection.cursor() as cursor:
        rows = "string_agg(md5(version::text), '' ORDER BY id)"
        cursor.execute(f"SELECT md5({rows}) FROM {Version._meta.db_table} AS version")
        return cursor.fetchone()[0]
