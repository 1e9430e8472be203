import datetime
import json
import sys
from argparse import ArgumentParser
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from apps.imports.reading import SCHEMAS, Question, Report, Unreadable, limits, read_certificate, read_table
from apps.imports.reading.dates import ORDERS
from apps.imports.reading.encoding import CODE_PAGES

TOPICS = ("encoding", "sheet", "decimal", "dates", "uncertainty")


class Command(BaseCommand):
    help = "Read a file as an import would, with no database, and print its rows as JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=[*SCHEMAS, "dcc"])
        parser.add_argument("file", help="the file, or - for standard input")
        parser.add_argument("--encoding", choices=list(CODE_PAGES), help="of a file that is not Unicode")
        parser.add_argument("--sheet", help="the name of the sheet to read")
        parser.add_argument("--decimal", choices=["point", "comma"], help="the sign in numbers like 1,600")
        parser.add_argument("--dates", choices=list(ORDERS), help="the order in dates like 01/02/2026")
        parser.add_argument("--uncertainty", choices=["percent", "absolute"], help="where no unit is named")
        parser.add_argument(
            "--answer",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="answer one question, such as column.quantity=F or decimal.reading=comma",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        answers = {topic: options[topic] for topic in TOPICS if options[topic]}
        answers |= dict(answer.partition("=")[::2] for answer in options["answer"])
        data = _read(options["file"])
        if options["kind"] == "dcc":
            report, rows = _certificate_rows(data)
        else:
            table = read_table(options["kind"], data, answers)
            report, rows = table.report, [record.values for record in table.records]
        if not report.clean:
            self._explain(report)
            sys.exit(2)
        if options["verbosity"] > 1:
            for note in report.notes:
                self.stderr.write(note)
        self.stdout.write("[\n" + ",\n".join(json.dumps(row, default=_plain) for row in rows) + "\n]")

    def _explain(self, report: Report) -> None:
        for problem in report.problems:
            self.stderr.write(str(problem))
        if report.problem_count > len(report.problems):
            self.stderr.write(_("Problems in all: %(count)s.") % {"count": report.problem_count})
        for question in report.questions:
            self.stderr.write(question.text)
            for value, label in question.options:
                self.stderr.write(f"  {_option(question, value)}  ({label})")


def _option(question: Question, value: str) -> str:
    topic = question.key.partition(".")[0]
    return f"--{topic} {value}" if topic in TOPICS else f"--answer {question.key}={value}"


def _read(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as stream:
            return stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror}", returncode=2) from None


def _certificate_rows(data: bytes) -> tuple[Report, list[dict[str, Any]]]:
    report = Report()
    try:
        certificate = read_certificate(data)
    except Unreadable as error:
        report.stop(error)
        return report, []
    shared = {
        "serial_number": next(iter(certificate.serial_numbers), None),
        "date": certificate.date,
        "laboratory": certificate.laboratory,
        "certificate": certificate.number,
        "due": certificate.due,
    }
    return report, [
        shared | asdict(point) | {"expanded_uncertainty_pct": point.expanded_uncertainty_pct}
        for table in certificate.tables
        for point in table
    ]


def _plain(value: Decimal | datetime.date) -> str | float:
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    return value.isoformat()
