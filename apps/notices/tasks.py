import logging
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone

from apps.accounts.mail import plain_email
from apps.jobs.running import periodic_task
from apps.notices.models import Email

logger = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(hours=1)
GIVE_UP_AFTER = timedelta(days=7)
FAILURES_PER_RUN = 3


@periodic_task("notices.send_due_emails", every_seconds=60)
def send_due_emails() -> None:
    due = Email.objects.filter(due_at__lte=timezone.now()).select_related("recipient").order_by("due_at")
    failures = 0
    while failures < FAILURES_PER_RUN and (email := due.first()):
        # Taken before it is sent: a crash in between loses the e-mail, but nothing can double it.
        is_ours = Email.objects.filter(pk=email.pk, due_at=email.due_at).update(due_at=None)
        if is_ours and email.recipient.is_active and not _send(email):
            # A server that is down must not hold the queue for one timeout per e-mail.
            failures += 1


def _send(email: Email) -> bool:
    row = Email.objects.filter(pk=email.pk)
    message = plain_email(to=email.recipient.email, subject=email.subject, body=email.body)
    # The same on every attempt, so that a mailbox can drop a copy whose receipt never reached us.
    message.extra_headers["Message-ID"] = f"<{email.pk}@{urlsplit(settings.SITE_URL).hostname}>"
    try:
        message.send()
    except Exception as error:
        logger.warning("E-mail %s was not sent: %r", email.pk, error)
        now = timezone.now()
        wait = min(timedelta(minutes=2 ** min(email.attempts, 10)), LONGEST_WAIT)
        is_stale = now - email.created_at > GIVE_UP_AFTER
        row.update(attempts=email.attempts + 1, due_at=None if is_stale else now + wait)
        return False
    row.update(attempts=email.attempts + 1, sent_at=timezone.now())
    return True
