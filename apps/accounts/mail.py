"""What every e-mail shares."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils.text import Truncator

LONGEST_SUBJECT = 180


def absolute_url(path: str) -> str:
    """Never from a request's Host header, which the sender of the request chooses."""
    return settings.SITE_URL + path


def plain_email(*, to: str, subject: str, body: str) -> EmailMessage:
    one_line = " ".join("".join(sign if sign.isprintable() else " " for sign in subject).split())
    # A mail program would decode "=?…?=" in a name as an encoded word.
    one_line = one_line.replace("=?", "= ?")
    return EmailMessage(f"[Tierproof] {Truncator(one_line).chars(LONGEST_SUBJECT)}", body, to=[to])
