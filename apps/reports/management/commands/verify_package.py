import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from apps.calculation import ENGINE_VERSION
from apps.reports.package import PackageError, verify_package


class Command(BaseCommand):
    help = "Check an evidence package's hashes and history, and calculate its case again. Needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the package's ZIP file")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with options["file"].open("rb") as file:
                package = verify_package(file)
                events = package.history()
        except OSError as error:
            self.stderr.write(_printable(f"{options['file']}: {error.strerror}"))
            sys.exit(2)
        except PackageError as error:
            for fault in error.faults:
                self.stderr.write(_printable(fault))
            sys.exit(2)
        manifest, documents = package.manifest, package.documents
        number = documents.dossier["version"].get("number")
        for line in (
            "The package is intact, and its result agrees with a new calculation.",
            f"Assessment:  {documents.case['installation']['name']}, version {number}, {manifest.status}",
            f"Fingerprint: {manifest.fingerprint}",
            f"Files:       {len(manifest.files)}, of which evidence: {len(manifest.evidence)}",
            f"Events:      {len(events)}, the last with the hash {events[-1]['hash']}",
            f"Engine:      {documents.result['engine']['version']} at the freeze, {ENGINE_VERSION} now",
        ):
            self.stdout.write(_printable(line))


def _printable(text: str) -> str:
    """Names come from the package, and must not steer the terminal or pose as a line of ours."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
