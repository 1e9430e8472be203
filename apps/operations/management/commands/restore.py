from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from apps.operations.backups import BackupError, summary
from apps.operations.backups.restoring import restore_backup


class Command(BaseCommand):
    help = "Restore a backup into an empty database, SQLite or PostgreSQL, and check the records."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a ZIP that `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = restore_backup(file)
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"Restored {summary(manifest)} as of {manifest['created_at']}.")
        call_command("check_records", stdout=self.stdout, stderr=self.stderr)
