"""The agenda's items about instruments and suppliers' meters, which are slow to work out and seldom change.

They must not depend on today's date: a memo keeps them until the installation's records change.
"""

import datetime
import uuid
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from apps.calibrations.due import due_dates
from apps.deliveries.coverage import gaps
from apps.installations.memos import keep, memos_of
from apps.installations.models import Installation, Memo

METER = "meter"


class Need(NamedTuple):
    """`kind` is one of `calibrations.due.KINDS`, or METER, whose `day` is its last uncovered delivery."""

    kind: str
    purpose: str
    subject_id: str
    subject: str
    day: str | None
    url: str
    reading_url: str = ""

    @property
    def date(self) -> datetime.date | None:
        return datetime.date.fromisoformat(self.day) if self.day else None


def needs_of(installations: QuerySet[Installation]) -> dict[Installation, list[Need]]:
    memos = memos_of("needs", installations)
    if outdated := [memo for memo in memos if memo.value is None]:
        _renew(outdated)
    return {memo.installation: [Need(*row) for row in memo.value or ()] for memo in memos}


def _renew(memos: list[Memo]) -> None:
    needs: dict[uuid.UUID, list[Need]] = {memo.installation_id: [] for memo in memos}
    for installation_id, need in _work_out([memo.installation for memo in memos]):
        needs[installation_id].append(need)
    for memo in memos:
        memo.value = needs[memo.installation_id]
    keep(memos)


def _work_out(installations: list[Installation]) -> Iterator[tuple[uuid.UUID, Need]]:
    for due in due_dates(installations):
        item, day = due.instrument, due.date.isoformat() if due.date else None
        need = Need(due.kind, due.purpose, str(item.pk), str(item), day, due.url, item.get_absolute_url())
        yield item.installation_id, need
    for gap in gaps(installation.pk for installation in installations):
        meter, day = gap.meter, gap.last_date.isoformat()
        need = Need(METER, "", str(meter.pk), f"{meter} ({meter.supplier})", day, meter.get_absolute_url())
        yield meter.installation_id, need
