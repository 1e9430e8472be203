import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from apps.calculation import ENGINE_VERSION
from apps.core.canonical import Document
from apps.operations.recalculating import Stalled, current_versions, recalculate_on_workers


class Command(BaseCommand):
    help = (
        "Calculate each installation's version in force and its latest version with today's rules, "
        "and list each verdict that would change. Alters nothing."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
        parser.add_argument(
            "--wait",
            type=float,
            default=600,
            metavar="SECONDS",
            help="give up after so long with no progress",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        versions = current_versions()
        changes: list[Document] = []
        failures: list[Document] = []
        done = 0
        try:
            for batch in recalculate_on_workers(versions, patience_seconds=options["wait"]):
                changes += batch["changes"]
                failures += batch["failures"]
                done += batch["versions"]
                if self.stderr.isatty():
                    self.stderr.write(f"{done} of {len(versions)}", style_func=str, ending="\r")
        except Stalled as error:
            raise CommandError(f"Stopped after {done} of {len(versions)} versions. {error}") from error
        for rows in (changes, failures):
            rows.sort(key=lambda row: (row["installation"], row["installation_id"], row["version"]))
        if options["json"]:
            outcome = {"engine": ENGINE_VERSION, "versions": done, "changes": changes, "failures": failures}
            self.stdout.write(json.dumps(outcome, indent=2))
        else:
            self._print(done, changes, failures)
        if failures:
            raise CommandError(f"Versions that could not be calculated: {len(failures)}.")

    def _print(self, versions: int, changes: list[Document], failures: list[Document]) -> None:
        for row in changes:
            change = f"{row['field']} {_shown(row['frozen'])} -> {_shown(row['now'])}"
            self.stdout.write(f"{_place(row)}, {row['subject']!r}: {change}")
        for row in failures:
            self.stdout.write(f"{_place(row)}: cannot be calculated: {row['reason']}")
        changed = len({row["version_id"] for row in changes})
        self.stdout.write(f"Versions calculated: {versions}. With a change: {changed}. Nothing was altered.")


def _place(row: Document) -> str:
    return f"{row['installation']!r} (permit {row['permit']!r}) version {row['version']}, {row['status']}"


def _shown(value: Any) -> str:
    return "none" if value is None else str(value)
