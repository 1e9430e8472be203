"""Runs the benchmarks and prints each figure against its target. See docs/speed.md."""

import argparse
import os
import pkgutil
import tempfile

import django

from tests.benchmarks import databases, figures

ROWS = {
    "readings": "readings:run",
    "monte-carlo": "monte_carlo:run",
    "pdf": "pdf:run",
    "import": "imports:run",
    "pages": "pages:run",
    "live": "pages:run_live",
    "crowd": "crowd:run",
    "recalculate": "recalculation:run",
}
# All else is forgotten, so that no site's database, Redis, bucket or mail server can be reached.
KEPT_VARIABLES = ("PATH", "HOME", "USER", "LANG", "LC_", "TMPDIR", "PG", "LD_", "OPENBLAS_", "FONTCONFIG_")


def set_up_django(data_dir):
    server = os.environ.get("BENCH_SERVER_URL") or "postgres:///postgres"
    for name in [name for name in os.environ if not name.startswith(KEPT_VARIABLES)]:
        del os.environ[name]
    os.environ["BENCH_SERVER_URL"] = server
    os.environ.update(
        DJANGO_SETTINGS_MODULE="config.settings",
        DATA_DIR=data_dir,
        DATABASE_URL=databases.url_of("empty"),
        EMAIL_URL="dummymail://",
    )
    django.setup()


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all if none is named")
    parser.add_argument("--keep", action="store_true", help="keep the seeded databases for the next run")
    options = parser.parse_args()
    if unknown := set(options.rows) - ROWS.keys():
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    rows = options.rows or list(ROWS)

    print(figures.machine())
    with tempfile.TemporaryDirectory(prefix="tierproof-bench-") as data_dir:
        set_up_django(data_dir)
        try:
            for row in rows:
                print(f"\n{row} ({figures.load_average()} at the start)", flush=True)
                pkgutil.resolve_name(f"{__package__}.{ROWS[row]}")()
        finally:
            if not options.keep:
                databases.drop_provided()
    raise SystemExit(f"\nMissed: {'; '.join(figures.missed)}" if figures.missed else 0)


if __name__ == "__main__":
    main()
