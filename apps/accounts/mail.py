"""What every e-mail shares."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils.text import Truncator

logger = logging.getLogger(__name__)

LONGEST_SUBJECT = 180


def absolute_url(path: str) -> str:
    """Never from a request's Host header, which the sender of the request chooses."""
    return settings.SITE_URL + path


def plain_email(*, to: str, subject: str, body: str) -> EmailMessage:
    one_line = " ".join("".join(sign if sign.isprintable() else " " for sign in subject).split())
    # A mail program would decode "=?…?=" in a name as an encoded word.
    one_line = one_line.replace("=?", "= ?")
    return EmailMessage(f"[Tierproof] {Truncator(one_line).chars(LONGEST_SUBJECT)}", body, to=[to])


def send_now(*, to: str, subject: str, body: str) -> bool:
    """For a secret link, which must not wait in the outbox. Says whether it left for a mailbox."""
    try:
        plain_email(to=to, subject=subject, body=body).send()
    except Exception as error:
        logger.warning("An e-mail with a link was not sent: %r", error)
        return False
    return reaches_mailboxes()


def reaches_mailboxes() -> bool:
    return not settings.EMAIL_BACKEND.endswith("console.EmailBackend")
