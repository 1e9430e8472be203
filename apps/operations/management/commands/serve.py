from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command

from apps.jobs import in_process
from apps.operations import server


class Command(BaseCommand):
    help = "Migrate the database and serve Tierproof, on loopback unless BIND_ADDRESS says otherwise."

    def handle(self, *args: Any, **options: Any) -> None:
        server.check_port_is_free()
        call_command("migrate", verbosity=0)
        with in_process.postponing("long"):
            self.prepare()
        self.stdout.write(f"\nTierproof is at {settings.SITE_URL}/ (Ctrl+C stops it)")
        server.serve()

    def prepare(self) -> None:
        call_command("setup_link", stdout=self.stdout)
