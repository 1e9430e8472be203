"""The services of docker-compose.yml, with its commands and settings, as plain processes."""

import contextlib
import email
import email.policy
import json
import secrets
import shlex
import sys

import psycopg
import yaml

from config.locations import BASE_DIR
from tests.operations.processes import Process, Redis, environment, free_port, query, run, wait_for
from tests.operations.visitor import Visitor
from tests.tools import program

SITE_URL = "https://tierproof.example.org"
LEASE_SECONDS = 8
SERVERS = ("web", "worker-quick", "worker-long", "beat")


def compose_config(folder, status=0, **settings):
    """What docker-compose makes of the file, given .env.example with `settings` filled in."""
    lines = [f"{name}={value}\n" for name, value in settings.items()]
    (folder / "env").write_text((BASE_DIR / ".env.example").read_text() + "".join(lines))
    files = ["--file", BASE_DIR / "docker-compose.yml", "--env-file", folder / "env"]
    return run(program("docker-compose"), *files, "config", status=status, env=environment(HOME=folder))


def seed(count, env):
    """The builders are in the checkout, so this runs there."""
    assert "DATA_DIR" in env, "It would write to the checkout's own data folder"
    env = {**env, "PYTHONPATH": "", "DJANGO_SETTINGS_MODULE": "config.settings"}
    return json.loads(
        run(sys.executable, "-m", "tests.operations.seed", str(count), env=env, cwd=BASE_DIR).stdout
    )


class Deployment:
    """Only the addresses and folders differ from the containers', and the product is the installed wheel."""

    def __init__(self, folder, installed, postgres, exits):
        self.folder, self.postgres, self.port = folder, postgres, free_port()
        described = compose_config(
            folder,
            SECRET_KEY=secrets.token_hex(32),
            POSTGRES_PASSWORD=secrets.token_hex(32),
            SITE_URL=SITE_URL,
            EMAIL_URL=f"filemail:///{folder}/mail",
            JOB_LEASE_SECONDS=LEASE_SECONDS,
            WEB_CONCURRENCY=1,
        )
        self.services = yaml.safe_load(described.stdout)["services"]
        self.redis = exits.enter_context(Redis(folder, shlex.split(self.services["redis"]["command"])))
        self.database_url = postgres.create("tierproof")
        self.data_dir = folder / "data"
        self.data_dir.mkdir()
        self.image = installed.environment(HOME=folder, DATA_DIR=self.data_dir, PORT=self.port)

        run(*shlex.split(self.services["migrate"]["command"]), **self.options_of("migrate"))
        self.drafts = seed(12, self.options_of("web")["env"])
        self.processes = {name: exits.enter_context(self._process(name)) for name in SERVERS}
        self.wait_until_ready()
        self.operator = self.visitor().sign_in("editor@example.org")
        self.officer = self.visitor().sign_in("officer@example.org")

    def options_of(self, service):
        env = {name: value for name, value in self.services[service]["environment"].items() if value}
        for name, host, port in (
            ("DATABASE_URL", "postgres:5432", self.postgres.port),
            ("REDIS_URL", "redis:6379", self.redis.port),
        ):
            assert host in env[name]
            env[name] = env[name].replace(host, f"127.0.0.1:{port}")
        return {"env": {**self.image, **env}, "cwd": self.data_dir}

    def _process(self, service):
        command = shlex.split(self.services[service]["command"])
        return Process(command, self.folder / f"{service}.log", **self.options_of(service))

    def tierproof(self, *arguments, **options):
        return run("tierproof", *arguments, **self.options_of("migrate"), **options)

    def visitor(self):
        return Visitor(self.port, SITE_URL)

    def wait_until_ready(self):
        is_ready = lambda: (self.visitor().readiness() or {}).get("status") == "ok"  # noqa: E731
        wait_for(is_ready, "the web server", unless_dead=self.processes["web"])

    def query(self, sql, *values):
        return query(self.database_url, sql, *values)

    @contextlib.contextmanager
    def stalling(self, table):
        """Whatever reads the table stands still, which holds a task at a known point."""
        with contextlib.closing(psycopg.connect(self.database_url)) as connection:
            connection.execute(f"LOCK TABLE {table}")
            yield lambda: self.query(
                "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = %s::regclass", table
            )

    def calculation_of(self, installation):
        return self.query("SELECT status, attempts FROM jobs_job WHERE subject_id = %s", installation)[0]

    def wait_until_idle(self):
        owed = """SELECT 1 FROM jobs_job WHERE status IN ('queued', 'running')
                  UNION SELECT 1 FROM notices_email WHERE sent_at IS NULL"""
        wait_for(lambda: not self.query(owed) and not self.queued(), "all jobs and e-mails")

    def queued(self):
        return self.redis.client.llen("tierproof:quick") + self.redis.client.llen("tierproof:long")

    def emails_about(self, version):
        """Recipient and subject of each that was sent."""
        texts = [path.read_text() for path in self.folder.glob("mail/*")]
        parts = [part.lstrip() for text in texts for part in text.split("-" * 79)]
        messages = [email.message_from_string(part, policy=email.policy.default) for part in parts]
        return sorted((mail["To"], mail["Subject"]) for mail in messages if version in mail.get_content())

    def log_of(self, service):
        lines = self.processes[service].output.splitlines()
        return [json.loads(line) for line in lines if line.startswith("{")]
