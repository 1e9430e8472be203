from django.core.management import CommandError
from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.demo.cast import create_cast, issue_passwords
from apps.demo.examples import EXAMPLES
from apps.jobs.models import Job, JobStatus
from apps.monitoring.digest import send_digests
from apps.monitoring.tasks import check_calibrations
from apps.notices.models import Email


def load_demo() -> list[dict[str, str]]:
    """Load the examples unless they are there already, and return how to sign in."""
    with transaction.atomic():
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
        _spend_emails()
        return issue_passwords()


def _spend_emails() -> None:
    """The examples' e-mails would bury the logins in the console. All are written now, and none falls due."""
    for job in Job.objects.filter(task=check_calibrations.name, status=JobStatus.QUEUED):
        check_calibrations(str(job.pk))
    send_digests()
    Email.objects.update(due_at=None)


def describe_logins(logins: list[dict[str, str]]) -> str:
    columns = ("role", "email", "password", "organisation")
    rows = [dict(zip(columns, ("Role", "E-mail", "Password", "Organisation"), strict=True)), *logins]
    widths = {column: max(len(row[column]) for row in rows) for column in columns}
    return "\n".join(
        "  ".join(row[column].ljust(widths[column]) for column in columns).rstrip() for row in rows
    )
