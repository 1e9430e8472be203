"""What an operator has to do, across its installations, in a constant number of queries."""

import datetime
import uuid
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.assessments.models import Version
from apps.calibrations.due import KINDS
from apps.core.errors import Text
from apps.core.vocabulary import Status
from apps.installations.models import Installation
from apps.instruments.purposes import Purpose
from apps.monitoring.baseline import CANDIDATES, binding, period_of
from apps.monitoring.equipment import METER, Need, needs_of
from apps.monitoring.models import Cause, CheckRequest, NonConformity, YearlyCheck

SOON_DAYS = 60
Installations = QuerySet[Installation]


@dataclass(frozen=True)
class Item:
    """`date` is None for what should simply be done now. `key` stays the same when the date moves."""

    key: str
    installation_id: uuid.UUID
    label: Text
    subject: str
    date: datetime.date | None
    url: str
    is_urgent: bool = False
    detail: Text = ""
    # For viewers, where `url` is a form.
    reading_url: str = ""


@dataclass(frozen=True)
class Entry:
    item: Item
    installation: Installation
    today: datetime.date

    @property
    def is_overdue(self) -> bool:
        return self.item.date is not None and self.item.date < self.today

    @property
    def is_due(self) -> bool:
        return self.item.date is None or (self.item.date - self.today).days <= SOON_DAYS

    @property
    def standing(self) -> Status:
        if self.item.is_urgent:
            return Status(_("Without delay"), "bad")
        if self.is_overdue:
            return Status(_("Overdue"), "bad")
        if self.item.date is None:
            return Status(_("To do"), "warning")
        return Status(_("Due soon"), "info") if self.is_due else Status(_("Later"), "neutral")


def agenda_of(operator: Organisation) -> list[Entry]:
    """Everything, however far off, the most pressing first."""
    installations, today = operator.installations.filter(archived_at=None), timezone.localdate()
    needs = needs_of(installations)
    by_id = {installation.pk: installation for installation in needs}
    items = [
        *_nonconformities(installations),
        *_yearly_checks(installations, by_id, today),
        *(item for row, found in needs.items() for item in _equipment(row.pk, found, today)),
    ]
    entries = [
        Entry(item, by_id[item.installation_id], today) for item in items if item.installation_id in by_id
    ]
    return sorted(
        entries, key=lambda e: (not e.item.is_urgent, e.item.date or today, e.item.date is not None)
    )


def due_of(operator: Organisation) -> list[Entry]:
    return [entry for entry in agenda_of(operator) if entry.is_due]


def _equipment(pk: uuid.UUID, needs: list[Need], today: datetime.date) -> Iterator[Item]:
    for need in needs:
        key, date = "-".join(filter(None, (need.kind, need.purpose, need.subject_id))), need.date
        if need.kind != METER:
            label, detail = KINDS[need.kind], Purpose(need.purpose).label if need.purpose else ""
            yield Item(
                key, pk, label, need.subject, date, need.url, detail=detail, reading_url=need.reading_url
            )
        # Last year's deliveries still have to be reported; older ones are past chasing.
        elif date and date.year >= today.year - 1:
            yield Item(key, pk, _("Ask the supplier for evidence"), need.subject, None, need.url)


def _nonconformities(installations: Installations) -> Iterator[Item]:
    for row in NonConformity.objects.open().filter(installation__in=installations).for_lists():
        yield Item(
            f"nonconformity-{row.pk}",
            row.installation_id,
            _("Corrective action") if row.sent else _("Notify the authority"),
            row.subject,
            row.due_date if row.sent else None,
            row.get_absolute_url(),
            is_urgent=not row.sent,
            detail=Cause(row.cause).label,
        )


def _yearly_checks(
    installations: Installations, by_id: dict[uuid.UUID, Installation], today: datetime.date
) -> Iterator[Item]:
    versions = defaultdict(list)
    for version in Version.objects.brief().filter(installation__in=installations, status__in=CANDIDATES):
        versions[version.installation_id].append(version)
    signed = set(
        YearlyCheck.objects.filter(installation__in=installations).values_list("installation", "year")
    )
    requests = CheckRequest.objects.unanswered().filter(installation__in=installations)
    asked = set(requests.values_list("installation", "year"))

    def item(pk: uuid.UUID, year: int, label: Text, date: datetime.date | None) -> Item:
        url = reverse("monitoring:checks", args=[pk])
        return Item(f"yearly-check-{year}-{pk}", pk, label, str(year), date, url, is_urgent=date is None)

    for pk, year in sorted(asked):
        yield item(pk, year, _("The authority asks for the yearly check"), None)
    settled = signed | asked
    for pk, installation in by_id.items():
        for year in (today.year - 1, today.year):
            if (pk, year) not in settled and binding(versions[pk], installation, period_of(year)[1]):
                yield item(pk, year, _("Yearly check"), datetime.date(year, 12, 31))
