"""The `tierproof` command, away from the checkout."""

import contextlib
import json
import re
import sqlite3

import pytest
from django.urls import reverse

from config.locations import BASE_DIR
from tests.operations.deployment import seed
from tests.operations.installing import Installed, copy_of_checkout
from tests.operations.processes import Process, Redis, environment, free_port, query, run, wait_for
from tests.operations.visitor import Visitor
from tests.tools import program

pytestmark = pytest.mark.processes

EXAMPLE_7 = next((BASE_DIR / "tests").rglob("gd4-example-7.json"))
TRANSLATE = """
from django.utils import translation as t
t.activate("cs")
print(t.gettext("Example"), t.ngettext("day", "days", 3))
"""


@pytest.fixture(scope="module")
def from_git(tmp_path_factory):
    source, folder = copy_of_checkout(tmp_path_factory.mktemp("source")), tmp_path_factory.mktemp("git")
    git = [program("git"), "-c", "user.name=Example", "-c", "user.email=example@example.org"]
    (source / ".gitignore").write_text((BASE_DIR / ".gitignore").read_text())
    for step in (["init"], ["add", "."], ["commit", "--message", "Example"]):
        run(*git, *step, cwd=source, env=environment(HOME=folder))
    return Installed(f"git+{source.as_uri()}", folder)


@pytest.mark.parametrize("way", ["installed", "from_git"])
def test_it_calculates_with_no_data_folder_and_has_its_translations(request, way, tmp_path):
    product = request.getfixturevalue(way)
    result = json.loads(product.tierproof("calculate", EXAMPLE_7, home=tmp_path).stdout)
    assert result["source_streams"][0]["quantity"] > 0
    assert list(tmp_path.iterdir()) == []
    shell = product.tierproof("shell", "--no-imports", "--command", TRANSLATE, home=tmp_path)
    assert shell.stdout.split() == ["Příklad", "dny"]
    assert (tmp_path / ".local/share/tierproof/data/secret-key").exists()


@pytest.mark.parametrize("command", ["check_import", "verify_package"])
def test_reading_a_file_needs_no_site(installed, tmp_path, command):
    (tmp_path / "list.csv").write_text("tag,name,type\nFT-1,Gas meter,turbine\n")
    arguments = ["instruments", "list.csv"] if command == "check_import" else ["list.csv"]
    env = installed.environment(HOME=tmp_path)
    with Process(["tierproof", command, *arguments], tmp_path / "log", env=env, cwd=tmp_path) as process:
        wait_for(lambda: not process.is_running, command)
    assert ("Gas meter" if command == "check_import" else "ZIP") in process.output
    assert sorted(path.name for path in tmp_path.iterdir()) == ["list.csv", "log"]


def test_the_demo_serves_pages_styles_and_pdfs_from_a_folder_of_its_own(demo):
    assert [path.name for path in demo.data_dir.parent.iterdir()] == ["data-demo"]
    assert {role for role, _email, _password in demo.logins} == {"operator", "authority", "verifier"}
    officer = Visitor(demo.port).sign_in(*next(login[1:] for login in demo.logins if login[0] == "authority"))
    page = officer.get(reverse("reviews:queue")).text
    assets = re.findall(r'"(/static/[^"]+)"', page)
    assert assets and {officer.get(asset).status_code for asset in assets} == {200}
    version = re.search(r"/versions/([0-9a-f-]{36})/", page)[1]
    officer.post(reverse("reports:downloads", args=[version]), file="report")
    assert officer.download(version).startswith(b"%PDF")


@contextlib.contextmanager
def serving(env, folder):
    with Process(["tierproof", "serve"], folder / "serve.log", env=env, cwd=folder) as server:
        wait_for(Visitor(env["PORT"]).readiness, "the server", unless_dead=server)
        yield server


def test_the_embedded_server_resumes_its_interrupted_jobs_at_once(installed, tmp_path):
    # With a lease of an hour, only the start-up can be what finds the job.
    env = installed.environment(HOME=tmp_path, PORT=free_port(), DATA_DIR=tmp_path, JOB_LEASE_SECONDS=3600)
    with (
        serving(env, tmp_path) as server,
        contextlib.closing(sqlite3.connect(tmp_path / "tierproof.sqlite3")) as db,
    ):
        assert "Create the first account" in server.output
        [installation] = seed(1, env)
        operator = Visitor(env["PORT"]).sign_in("editor@example.org")
        operator.post(reverse("assessments:calculate", args=[installation]), monte_carlo="on")
        state = "SELECT status, attempts FROM jobs_job WHERE task = 'assessments.calculate'"
        wait_for(lambda: db.execute(state).fetchall() != [("queued", 0)], "the job to begin")
        with server.down(), db:
            # The work may have beaten the kill, and this is what the kill leaves otherwise.
            db.execute("UPDATE jobs_job SET status = 'running', result = NULL")
        wait_for(lambda: db.execute(state).fetchall() == [("done", 2)], "the second attempt", server)


def test_serve_starts_a_real_worker_when_it_has_redis(installed, postgres, tmp_path):
    with Redis(tmp_path) as broker:
        database = postgres.create("served")
        env = installed.environment(
            HOME=tmp_path,
            DATA_DIR=tmp_path,
            PORT=free_port(),
            DATABASE_URL=database,
            REDIS_URL=broker.url,
            WEB_CONCURRENCY=1,
        )
        with serving(env, tmp_path):
            [installation] = seed(1, env)
            operator = Visitor(env["PORT"]).sign_in("editor@example.org")
            operator.calculate(installation)
            assert operator.download(operator.submit(installation)).startswith(b"%PDF")
            assert broker.client.info("commandstats")["cmdstat_brpop"]["calls"] > 0
            assert query(database, "SELECT status FROM assessments_version") == [("submitted",)]
