"""Due dates as a calendar file (RFC 5545)."""

import datetime
from collections.abc import Iterable

from django.utils import timezone
from icalendar import Calendar, Event

from apps.accounts.mail import absolute_url
from apps.monitoring.agenda import Entry


def calendar_of(entries: Iterable[Entry]) -> bytes:
    """Whole-day events. Their ids are stable, so that importing again adds nothing twice."""
    calendar, now = Calendar(), timezone.now()
    calendar.add("prodid", "-//Tierproof//Due dates//EN")
    calendar.add("version", "2.0")
    for entry in entries:
        item = entry.item
        if item.date is None:
            continue
        event = Event()
        event.add("uid", f"{item.key}@tierproof")
        event.add("dtstamp", now)
        event.add("dtstart", item.date)
        event.add("duration", datetime.timedelta(days=1))
        event.add("summary", _one_line(f"{item.label}: {item.subject}"))
        event.add("location", _one_line(entry.installation.name))
        event.add("description", absolute_url(item.url))
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return calendar.to_ical()


def _one_line(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())
