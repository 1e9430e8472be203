import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, call_command

from apps.demo.loading import describe_logins, load_demo


class Command(BaseCommand):
    help = "Load fictional examples and print how to sign in. Refuses a database that holds real data."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the logins as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        logins = load_demo()
        self.stdout.write(json.dumps(logins, indent=2) if options["json"] else describe_logins(logins))
