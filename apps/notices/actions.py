"""Telling people. Everything is stored in the caller's transaction; e-mail leaves after it commits."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from django.db import models, transaction
from django.utils import timezone, translation

from apps.accounts.mail import absolute_url
from apps.accounts.models import Organisation, Role, User
from apps.core.canonical import canonical_json
from apps.jobs.running import dispatch
from apps.notices.kinds import SENTENCES
from apps.notices.models import Email, Notice
from apps.notices.tasks import send_due_emails


def people_of(organisation: Organisation, roles: Iterable[str] = Role) -> models.QuerySet[User]:
    return User.objects.filter(
        is_active=True,
        memberships__organisation=organisation,
        memberships__is_active=True,
        memberships__role__in=list(roles),
    )


@transaction.atomic
def notify(
    *,
    kind: str,
    url: str,
    values: Mapping[str, Any] | None = None,
    organisation: Organisation | None = None,
    roles: Iterable[str] = Role,
    users: Iterable[User | None] | None = None,
    by: User | None = None,
    key: str = "",
) -> list[Notice]:
    """Tell the people of `organisation` who hold one of `roles`, except `by`, and return the new notices.

    With `users`, only those are told, and only while they belong to `organisation` if that is given.
    `url` is a path on this site. Whoever already has a notice with this `key` gets no second one.
    """
    stored = json.loads(canonical_json({name: _plain(value) for name, value in (values or {}).items()}))
    # A missing value is the caller's mistake, and must show here rather than on a reader's page.
    str(SENTENCES[kind]) % stored
    people = people_of(organisation, roles) if organisation else User.objects.filter(is_active=True)
    if users is not None or organisation is None:
        people = people.filter(pk__in=[user.pk for user in users or () if user])
    notices = []
    for person in people.exclude(pk=by.pk) if by else people:
        notice = Notice(recipient=person, kind=kind, values=stored, url=url, key=key)
        if _store_once(notice):
            notices.append(notice)
            with translation.override(person.mail_language):
                body = f"{notice}\n\n{absolute_url(url)}\n"
                Email.objects.create(recipient=person, subject=str(notice), body=body)
    if notices:
        _send_after_commit()
    return notices


def email_once(*, to: User, key: str, compose: Callable[[], tuple[str, str]]) -> bool:
    """Queue an e-mail unless `to` has had one with this `key`, and say whether it was queued.

    `compose` is called at once, in the recipient's language, and returns the subject and the plain body.
    """
    if not to.is_active:
        return False
    with translation.override(to.mail_language):
        subject, body = map(str, compose())
    is_new = _store_once(Email(recipient=to, key=key, subject=subject, body=body))
    if is_new:
        _send_after_commit()
    return is_new


def mark_read(*, by: User, notice: Notice | None = None) -> None:
    """One of the person's notices, or all of them."""
    unread = Notice.objects.filter(recipient=by, read_at=None)
    (unread.filter(pk=notice.pk) if notice else unread).update(read_at=timezone.now())


def _plain(value: Any) -> Any:
    return str(value) if isinstance(value, models.Model) else value


def _store_once(message: Notice | Email) -> bool:
    rows: Any = type(message).objects
    rows.bulk_create([message], ignore_conflicts=True)
    return rows.filter(pk=message.pk).exists()


def _send_after_commit() -> None:
    transaction.on_commit(lambda: dispatch(send_due_emails), robust=True)
