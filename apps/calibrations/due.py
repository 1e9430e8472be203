"""What falls due for the instruments in service."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dateutil.relativedelta import relativedelta
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from apps.calibrations.evidence import evidence_url, missing_purposes, page_url
from apps.calibrations.models import Calibration
from apps.calibrations.obstacles import CALIBRATE, QUESTIONS
from apps.calibrations.standing import Standing, standings_of
from apps.core.errors import Text
from apps.installations.models import Installation
from apps.instruments.influences import annex
from apps.instruments.kinds import Kind
from apps.instruments.models import Basis, Instrument, Maintenance
from apps.instruments.purposes import Purpose

KINDS: dict[str, Text] = {
    "calibration": _("Calibration"),
    "verification": _("Legal verification"),
    "maintenance": _("Maintenance"),
    "zero-check": _("Zero check"),
    "life-span": _("End of life span"),
    "evidence": _("Evidence missing"),
}


@dataclass(frozen=True)
class Due:
    """`date` is None for what is simply missing. `purpose` says which evidence."""

    kind: str
    instrument: Instrument
    date: datetime.date | None
    url: str
    purpose: str = ""

    @property
    def label(self) -> Text:
        return Purpose(self.purpose).label if self.purpose else KINDS[self.kind]


def due_dates(installations: Iterable[Installation], on_date: datetime.date | None = None) -> list[Due]:
    """Every next date, however far off, with what is missing first."""
    instruments = Instrument.objects.active().filter(installation__in=installations)
    return due_for(instruments, on_date)


def due_for(instruments: QuerySet[Instrument], on_date: datetime.date | None = None) -> list[Due]:
    own = {"instrument": OuterRef("pk")}
    annotated = instruments.annotate(
        maintained_date=Subquery(Maintenance.objects.filter(**own).values("date")[:1]),
        checked_date=Subquery(Calibration.objects.current().filter(**own).values("date")[:1]),
    )
    found = [due for standing in standings_of(annotated, on_date) for due in _dues(standing)]
    return sorted(found, key=lambda due: due.date or datetime.date.min)


def _dues(standing: Standing) -> Iterator[Due]:
    instrument, route = standing.instrument, standing.chosen
    page, calibrate = instrument.get_absolute_url(), page_url(CALIBRATE, instrument)
    # A verified meter's calibration is due only where someone has set a date or an interval for it.
    is_planned = instrument.interval_months or (standing.calibration and standing.calibration.due_date)
    if (date := standing.calibration_due_date()) and (is_planned or instrument.basis != Basis.LEGAL):
        yield Due("calibration", instrument, date, calibrate)
    elif route and "no-calibration" in route.obstacles:
        yield Due("calibration", instrument, None, calibrate)
    if instrument.legal_control:
        yield Due("verification", instrument, instrument.verified_until_date, page_url(QUESTIONS, instrument))
    if date := standing.life_end_date():
        yield Due("life-span", instrument, date, page)
    for purpose in missing_purposes(route) if route else []:
        yield Due("evidence", instrument, None, evidence_url(standing, purpose), purpose)

    by_table = bool(route and route.needs_steps and instrument.table)
    since = instrument.installed_date or instrument.created_at.date()
    if months := instrument.maintenance_months or (by_table and annex()["figures"]["maintenance_months"]):
        last = instrument.maintained_date or since  # type: ignore[attr-defined]
        yield Due("maintenance", instrument, last + relativedelta(months=months), f"{page}#maintenance")
    if by_table and instrument.kind == Kind.CORIOLIS:
        last = instrument.checked_date or since  # type: ignore[attr-defined]
        months = instrument.book.value("coriolis_zero_check_months").value
        yield Due("zero-check", instrument, last + relativedelta(months=months), calibrate)
