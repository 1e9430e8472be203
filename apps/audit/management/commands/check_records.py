from typing import Any

from django.core.management import BaseCommand, CommandError

from apps.audit.checking import all_checks


class Command(BaseCommand):
    help = (
        "Check the histories, stored files and frozen records against their hashes. Exits with 1 on a fault."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        total = 0
        for title, check in all_checks().items():
            faults = 0
            for fault in check():
                self.stderr.write(fault)
                faults += 1
            self.stdout.write(f"{title}: {'DAMAGED' if faults else 'intact'}")
            total += faults
        if total:
            raise CommandError(f"Faults found: {total}.", returncode=1)
