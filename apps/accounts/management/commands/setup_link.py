from typing import Any

from django.core.management import BaseCommand

from apps.accounts.actions.joining import setup_link


class Command(BaseCommand):
    help = "Print a one-time link that creates the site's administrator, unless there is one."

    def handle(self, *args: Any, **options: Any) -> None:
        if link := setup_link():
            self.stdout.write(f"Create the first account, the site's administrator, within a day at:\n{link}")
