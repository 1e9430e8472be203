"""The version that an installation is held to, and the register's instruments in relation to it."""

import copy
import datetime
from collections.abc import Iterable, Iterator

from django.db.models import QuerySet
from django.utils import timezone

from apps.assessments.models import TAKES_EFFECT, Version, VersionStatus
from apps.calibrations.points import convert
from apps.core.canonical import Document
from apps.installations.models import Installation
from apps.instruments.models import Instrument

CANDIDATES = (*TAKES_EFFECT, VersionStatus.FINALISED)


def start_of(version: Version) -> datetime.date:
    """A finalised version has no date of effect. It holds from its freeze, and for its reporting year."""
    return version.effective_date or min(
        timezone.localdate(version.created_at), datetime.date(version.year, 12, 31)
    )


def binding(versions: Iterable[Version], installation: Installation, date: datetime.date) -> Version | None:
    """The newest in force on that day. A finalised one counts where the installation need not submit."""
    held = [
        version
        for version in versions
        if (version.effective_date or not installation.must_submit) and start_of(version) <= date
    ]
    return max(held, key=lambda version: version.number, default=None)


def candidates(installation: Installation) -> QuerySet[Version]:
    return installation.versions.filter(status__in=CANDIDATES).brief()


def version_on(installation: Installation, date: datetime.date) -> Version | None:
    return binding(candidates(installation), installation, date)


def period_of(year: int) -> tuple[datetime.date, datetime.date]:
    """As much of the year as has passed."""
    return datetime.date(year, 1, 1), min(datetime.date(year, 12, 31), timezone.localdate())


def version_for_year(installation: Installation, year: int) -> Version | None:
    if not datetime.MINYEAR <= year <= timezone.localdate().year:
        return None
    return version_on(installation, period_of(year)[1])


def years_to_check(installation: Installation) -> list[int]:
    """Newest first."""
    versions = list(candidates(installation))
    this_year = timezone.localdate().year
    first = min((start_of(version).year for version in versions), default=this_year)
    years = range(this_year, max(first, this_year - 100) - 1, -1)
    return [year for year in years if binding(versions, installation, period_of(year)[1])]


def describe_version(version: Version) -> Document:
    return {"number": version.number, "status": version.status, "fingerprint": version.fingerprint}


def held_to(instrument: Instrument, record: Document | None) -> Instrument:
    """A copy, not to be saved, whose used range takes in that of the version's `record`.

    Narrowing the range in the register would otherwise drop a calibration's bad points.
    """
    held = copy.copy(instrument)
    if record and None not in (record["used_min"], record["used_max"]):
        unit = record["unit"] or instrument.unit
        low, high = (convert(record[end], unit, instrument.unit or unit) for end in ("used_min", "used_max"))
        if low is not None and high is not None:
            own = instrument.used_range or (low, high)
            held.used_min, held.used_max = min(own[0], low), max(own[1], high)
    return held


class Register:
    """An installation's instruments, read once, with who replaced whom."""

    def __init__(self, installation: Installation) -> None:
        self.by_id = {instrument.pk: instrument for instrument in installation.instruments.all()}
        self.by_key = {instrument.key: instrument for instrument in self.by_id.values()}
        self._predecessors = {item.successor_id: item for item in self.by_id.values() if item.successor_id}

    def earlier(self, instrument: Instrument) -> Iterator[Instrument]:
        while instrument.pk in self._predecessors:
            instrument = self._predecessors[instrument.pk]
            yield instrument

    def later(self, instrument: Instrument) -> Iterator[Instrument]:
        while instrument.successor_id:
            instrument = self.by_id[instrument.successor_id]
            yield instrument

    def place_of(self, instrument: Instrument, keys: Iterable[str]) -> str | None:
        """Which of `keys` it stands for: its own, else that of the nearest one in the same place."""
        known = set(keys)
        lineage = (instrument, *self.earlier(instrument), *self.later(instrument))
        return next((item.key for item in lineage if item.key in known), None)
