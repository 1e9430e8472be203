"""Real servers that a test starts for itself, on loopback with free ports and folders of their own."""

import contextlib
import os
import resource
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg
import redis

from tests.tools import program

# Generous, because the machine may be busy. A test that passes waits only as long as it must.
PATIENCE_SECONDS = 240


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_for(condition, what, unless_dead=None):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (outcome := condition()):
        assert unless_dead is None or unless_dead.is_running, f"Ended early:\n{unless_dead.output}"
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.1)
    return outcome


def environment(**variables):
    """Nothing is inherited that could lead a process to someone's real database, bucket or proxy."""
    return {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "LANG": "C.UTF-8",
        "PYTHONUNBUFFERED": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "AWS_EC2_METADATA_DISABLED": "true",
        **{name: str(value) for name, value in variables.items()},
    }


def run(*command, status=0, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=3 * PATIENCE_SECONDS, **options)
    assert done.returncode == status, f"{command} gave {done.returncode}:\n{done.stdout}\n{done.stderr}"
    return done


class Process:
    """A program and its children. It can be started again, and `with` always ends it."""

    stop_signal = signal.SIGKILL

    def __init__(self, command, log, **options):
        self.command, self.log, self.options, self.child = command, log, options, None

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *error):
        self.kill()

    @property
    def is_running(self):
        return self.child is not None and self.child.poll() is None

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def start(self, largest_file=None):
        assert not self.is_running
        with self.log.open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            self.child = subprocess.Popen(self.command, start_new_session=True, **streams, **self.options)
        if largest_file:
            resource.prlimit(self.child.pid, resource.RLIMIT_FSIZE, (largest_file, largest_file))
        wait_for(self.is_ready, self.command[0], unless_dead=self)

    def is_ready(self):
        return True

    def signal(self, number):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.child.pid, number)

    def kill(self):
        """With no chance to tidy up, as in a power cut."""
        if self.child is not None:
            self.signal(self.stop_signal)
            self.child.wait()
            self.child = None

    @contextlib.contextmanager
    def down(self):
        self.kill()
        try:
            yield
        finally:
            self.start()


class Redis(Process):
    def __init__(self, folder, command=("redis-server", "--save", "")):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis("127.0.0.1", self.port, retry=None)
        address = ["--bind", "127.0.0.1", "--port", str(self.port)]
        super().__init__([program(command[0]), *command[1:], *address], folder / "redis.log", cwd=folder)

    def is_ready(self):
        with contextlib.suppress(redis.ConnectionError):
            return self.client.ping()


class PostgreSQL(Process):
    # Its children are not in its process group. This ends them all at once, and needs crash recovery.
    stop_signal = signal.SIGQUIT

    def __init__(self, folder):
        versions = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
        self.initdb = Path(program("initdb", *map(str, versions))).resolve()
        self.port = free_port()
        # It refuses to run as root, and pytest's folders are closed to other users.
        owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
        self.home = Path(tempfile.mkdtemp(prefix="tierproof-postgres-"))
        if owner:
            shutil.chown(self.home, **owner)
        command = [self.initdb.with_name("postgres"), "-D", self.home, "-h", "127.0.0.1", "-k", ""]
        command += ["-p", str(self.port), "-F"]
        super().__init__(command, folder / "postgres.log", cwd="/", env=environment(), **owner)

    def __enter__(self):
        run(
            self.initdb, "-D", self.home, "-U", "tierproof", "-A", "trust", "-E", "UTF8", "-N", **self.options
        )
        return super().__enter__()

    def __exit__(self, *error):
        self.kill()
        shutil.rmtree(self.home)

    def is_ready(self):
        with contextlib.suppress(psycopg.OperationalError), psycopg.connect(self.url_of("postgres")):
            return True

    def url_of(self, database):
        return f"postgres://tierproof@127.0.0.1:{self.port}/{database}"

    def create(self, database):
        query(self.url_of("postgres"), f"CREATE DATABASE {database}")
        return self.url_of(database)


def query(url, sql, *values):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(sql, values or None)
        return cursor.fetchall() if cursor.description else None
