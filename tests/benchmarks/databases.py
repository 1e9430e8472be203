"""Databases that the benchmarks create for themselves. They open and drop no other."""

import os
from contextlib import closing, contextmanager
from unittest import mock
from urllib.parse import urlsplit

import psycopg
from django.core.management import call_command
from django.db import connection

PREFIX = "tierproof_bench_"
# A database's comment says that it is ours, and whether it was filled to the end.
STARTED, FILLED = "Tierproof benchmark: being filled", "Tierproof benchmark: filled"

_provided = set()


def _on_server(statement, *values):
    with closing(psycopg.connect(os.environ["BENCH_SERVER_URL"], autocommit=True)) as server:
        cursor = server.execute(statement, values or None)
        return cursor.fetchall() if cursor.description else None


def _state(name):
    rows = _on_server(
        "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = %s", PREFIX + name
    )
    if rows and rows[0][0] not in (STARTED, FILLED):
        raise SystemExit(f"The database {PREFIX}{name} was not made by the benchmarks, so it is left alone.")
    return rows[0][0] if rows else None


def url_of(name):
    server = urlsplit(os.environ["BENCH_SERVER_URL"])
    return f"{server.scheme}://{server.netloc}/{PREFIX}{name}?{server.query}"


def use(name):
    """Points this process's models at it."""
    connection.close()
    connection.settings_dict["NAME"] = PREFIX + name


def drop(name):
    connection.close()
    if _state(name):
        _on_server(f"DROP DATABASE {PREFIX}{name} WITH (FORCE)")


def provide(name, fill):
    """Uses the database that an earlier run filled and kept, else creates it and calls `fill`."""
    is_filled = _state(name) == FILLED
    _provided.add(name)
    if not is_filled:
        drop(name)
        _on_server(f"CREATE DATABASE {PREFIX}{name}")
        _on_server(f"COMMENT ON DATABASE {PREFIX}{name} IS '{STARTED}'")
    use(name)
    call_command("migrate", verbosity=0)
    if not is_filled:
        with holding_jobs():
            fill()
        _on_server(f"COMMENT ON DATABASE {PREFIX}{name} IS '{FILLED}'")


def holding_jobs():
    """Every freeze would otherwise print its PDF on the spot. The builders run the jobs that they need."""
    return mock.patch("apps.jobs.in_process.run")


def drop_provided():
    for name in _provided:
        drop(name)


@contextmanager
def empty():
    drop("empty")
    try:
        provide("empty", lambda: None)
        yield
    finally:
        drop("empty")
