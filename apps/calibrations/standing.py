"""An instrument on a given day, with the calibration and the evidence that then serve it."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet
from django.utils import timezone

from apps.calibrations.models import Calibration
from apps.calibrations.routes import Route
from apps.installations.models import Attachment
from apps.instruments.models import Basis, Instrument


@dataclass
class Standing:
    """`calibration` is the latest that counts. `files` are the instrument's and that calibration's."""

    instrument: Instrument
    on_date: datetime.date
    calibration: Calibration | None = None
    calibration_count: int = 0
    files: list[Attachment] = field(default_factory=list)
    _routes: dict[str, Route] = field(default_factory=dict)

    def route(self, basis: str) -> Route:
        if basis not in self._routes:
            self._routes[basis] = Route(self, basis)
        return self._routes[basis]

    @property
    def chosen(self) -> Route | None:
        return self.route(self.instrument.basis) if self.instrument.basis else None

    def interval_months(self, basis: str = "") -> int | None:
        """The stated interval, else the guidance's. Its default value holds only at its own interval."""
        stated, table = self.instrument.interval_months, self.instrument.table
        advised = table.recalibration_years * 12 if table else None
        if stated and advised and (basis or self.instrument.basis) == Basis.DEFAULT:
            return min(stated, advised)
        return stated or advised

    def calibration_due_date(self, basis: str = "") -> datetime.date | None:
        """The last day of the calibration's validity: the earlier of its own date and the interval's end."""
        if not self.calibration:
            return None
        calibration, instrument, months = self.calibration, self.instrument, self.interval_months(basis)
        is_only_advice = not instrument.interval_months and (basis or instrument.basis) != Basis.DEFAULT
        if not months or (calibration.due_date and is_only_advice):
            return calibration.due_date
        return min(calibration.date + relativedelta(months=months), calibration.due_date or datetime.date.max)

    @property
    def valid_until_date(self) -> datetime.date | None:
        """When the verification or the calibration that its route rests on runs out."""
        instrument = self.instrument
        dates = [instrument.verified_until_date if instrument.legal_control else None]
        if instrument.basis != Basis.LEGAL:
            dates.append(self.calibration_due_date())
        return min(filter(None, dates), default=None)

    def life_end_date(self, basis: str = "") -> datetime.date | None:
        instrument, table = self.instrument, self.instrument.table
        years = instrument.life_years or (table.life_years if table else None)
        if years and table and (basis or instrument.basis) == Basis.DEFAULT:
            years = min(years, table.life_years)
        return (
            instrument.installed_date + relativedelta(years=years)
            if years and instrument.installed_date
            else None
        )


def standings_of(
    instruments: QuerySet[Instrument], on_date: datetime.date | None = None, *, with_files: bool = True
) -> list[Standing]:
    """In a few queries, however many instruments and installations there are."""
    on_date = on_date or timezone.localdate()
    rows = list(instruments.prefetch_related("installation"))
    counting = Calibration.objects.counting().filter(
        instrument__in=[row.pk for row in rows], date__lte=on_date
    )
    history = defaultdict(list)
    for instrument_id, pk in counting.values_list("instrument", "pk"):
        history[instrument_id].append(pk)
    latest_ids = {instrument_id: newest_first[0] for instrument_id, newest_first in history.items()}
    latest = Calibration.objects.order_by().in_bulk(latest_ids.values())
    files = Attachment.objects.by_subject([*(row.pk for row in rows), *latest]) if with_files else {}
    standings, last_days = [], _last_days(rows)
    for row in rows:
        subjects = [row.pk]
        if calibration := latest.get(latest_ids.get(row.pk)):
            calibration.instrument = row
            subjects.append(calibration.pk)
        # Anyone may name any id as a file's subject, so only the installation's own files count.
        own = [f for pk in subjects for f in files.get(pk, ()) if f.installation_id == row.installation_id]
        day = min(on_date, last_days.get(row.successor_id, on_date))
        standings.append(Standing(row, day, calibration, len(history[row.pk]), own))
    return standings


def _last_days(rows: Iterable[Instrument]) -> dict[Any, datetime.date]:
    """By successor. A replaced instrument needs its evidence only up to the day before the takeover."""
    ids = [row.successor_id for row in rows if row.successor_id]
    successors = Instrument.objects.only("installed_date", "created_at").in_bulk(ids)
    return {pk: row.takeover_date - datetime.timedelta(1) for pk, row in successors.items()}


def standing_of(instrument: Instrument, on_date: datetime.date | None = None) -> Standing:
    """With the instrument as it is in memory, saved or not."""
    [standing] = standings_of(Instrument.objects.filter(pk=instrument.pk), on_date)
    standing.instrument = instrument
    if standing.calibration:
        standing.calibration.instrument = instrument
    return standing
