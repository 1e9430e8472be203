from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from apps.operations.backups import BackupError, summary
from apps.operations.backups.writing import snapshot, write_backup
from apps.operations.schema import is_migrated


class Command(BaseCommand):
    help = "Write the database and the stored files to one ZIP, and check them. The site can stay in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the ZIP to create")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with snapshot():
            try:
                manifest = write_backup(file)
            except (BackupError, OSError) as error:
                raise CommandError(f"No backup was made. {error}") from error
            self.stdout.write(f"Wrote {summary(manifest)} to {file}.")
            if not is_migrated():
                self.stderr.write("The records were not checked, because the database awaits migrations.")
                return
            try:
                call_command("check_records", stdout=self.stdout, stderr=self.stderr)
            except CommandError as error:
                message = (
                    f"{error} The backup holds the records as they are, so keep the earlier backups too."
                )
                raise CommandError(message) from error
