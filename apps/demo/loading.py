from django.core.management import CommandError
from django.db import transaction
from django.test import override_settings

from apps.accounts.models import Organisation, User
from apps.demo.cast import create_cast, issue_passwords
from apps.demo.examples import EXAMPLES
from apps.monitoring.digest import send_digests


def load_demo() -> list[dict[str, str]]:
    """Load the examples unless they are there already, and return how to sign in."""
    # The examples' notices and this week's digest are for nobody, and would bury the logins in the console.
    no_mail = override_settings(EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend")
    with no_mail, transaction.atomic():
        has_real_people = User.objects.exclude(memberships__organisation__is_example=True).exists()
        if has_real_people or Organisation.objects.filter(is_example=False).exists():
            raise CommandError(
                "This database holds real data, so the examples were not loaded. "
                "Give them a DATA_DIR or DATABASE_URL of their own."
            )
        if not Organisation.objects.exists():
            cast = create_cast()
            for example in EXAMPLES:
                example(cast)
        send_digests()
        return issue_passwords()


def describe_logins(logins: list[dict[str, str]]) -> str:
    columns = ("role", "email", "password", "organisation")
    rows = [dict(zip(columns, ("Role", "E-mail", "Password", "Organisation"), strict=True)), *logins]
    widths = {column: max(len(row[column]) for row in rows) for column in columns}
    return "\n".join(
        "  ".join(row[column].ljust(widths[column]) for column in columns).rstrip() for row in rows
    )
