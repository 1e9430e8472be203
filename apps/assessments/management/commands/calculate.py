import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from apps.calculation import CaseError, assess, limits, parse_document
from apps.calculation.faults import refusal


class Command(BaseCommand):
    help = "Calculate a case and print its result as JSON. Needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("case", help="the case's JSON file, or - for standard input")
        parser.add_argument(
            "--monte-carlo", type=int, default=0, metavar="TRIALS", help="add a Monte Carlo check"
        )
        parser.add_argument("--seed", type=int, default=0, help="the seed of the Monte Carlo check")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            result = assess(
                parse_document(_read(options["case"])), options["monte_carlo"], seed=options["seed"]
            )
        except CaseError as error:
            self.stderr.write(str(error))
            sys.exit(2)
        self.stdout.write(json.dumps(result, indent=2, allow_nan=False))


def _read(name: str) -> bytes | str:
    # One byte past the limit is enough to refuse it, however long the input runs on.
    most = limits.DOCUMENT_BYTES + 1
    try:
        if name == "-":
            return getattr(sys.stdin, "buffer", sys.stdin).read(most)
        with Path(name).open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise refusal((), "unreadable", reason=f"{name}: {error.strerror}") from None
