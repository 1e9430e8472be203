"""The weekly e-mail of what is due."""

from functools import lru_cache, partial
from itertools import groupby

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.mail import absolute_url
from apps.accounts.models import EDITING_ROLES, Kind, Membership
from apps.core.formatting import format_date
from apps.monitoring.agenda import Entry, due_of
from apps.notices.actions import email_once
from apps.notices.models import Email

MOST_LISTED = 30


def send_digests() -> None:
    """To each of the operators' admins and editors, once a week for all their organisations together."""
    key = f"digest:{timezone.localdate():%G-W%V}"
    memberships = (
        Membership.objects.filter(
            is_active=True, user__is_active=True, role__in=EDITING_ROLES, organisation__kind=Kind.OPERATOR
        )
        .exclude(user__in=Email.objects.filter(key=key).values("recipient"))
        .select_related("user", "organisation")
        .order_by("user_id", "created_at")
    )
    people = [
        (user, [row.organisation for row in rows]) for user, rows in groupby(memberships, lambda m: m.user)
    ]
    due = lru_cache(maxsize=16)(due_of)
    # Colleagues follow each other, so that their organisation's list is made once.
    for user, organisations in sorted(people, key=lambda person: person[1][0].pk):
        if entries := [entry for organisation in organisations for entry in due(organisation)]:
            email_once(to=user, key=key, compose=partial(_compose, entries))


def _compose(entries: list[Entry]) -> tuple[str, str]:
    count = len(entries)
    subject = ngettext("%(count)s thing is due", "%(count)s things are due", count) % {"count": count}
    listed = sorted(entries, key=lambda entry: (not entry.item.is_urgent, not entry.is_overdue))[:MOST_LISTED]
    footer = _("The whole list: %(url)s") % {"url": absolute_url(reverse("monitoring:agenda"))}
    return subject, "\n\n".join([*map(_paragraph, listed), footer]) + "\n"


def _paragraph(entry: Entry) -> str:
    item = entry.item
    when = f"{entry.standing.label}, {format_date(item.date)}" if item.date else entry.standing.label
    what = f"{item.label}: {item.subject}" + (f" ({item.detail})" if item.detail else "")
    return f"{what}\n{entry.installation.name} · {when}\n{absolute_url(item.url)}"
