"""How the register's instruments served in a year: their calibrations, lapses and replacements."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from apps.calculation import assess, assess_instrument
from apps.calibrations.models import Calibration
from apps.calibrations.results import result_for_period
from apps.calibrations.standing import Standing
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.installations.models import Installation
from apps.instruments.models import Basis, Instrument
from apps.monitoring.after_calibration import cite_calibration
from apps.monitoring.baseline import Register, held_to, period_of
from apps.monitoring.comparison import as_calibrated, in_service

DAY = datetime.timedelta(1)
Period = tuple[datetime.date, datetime.date]


@dataclass(frozen=True)
class Place:
    """One instrument of the case. `document` is that of the worst device that stood there in the year."""

    document: Document | None
    devices: list[Document]

    @property
    def lacks_evidence(self) -> bool:
        return any(device["lapses"] or device["has_no_route"] for device in self.devices)


class Service:
    def __init__(self, installation: Installation, approved: Documents, year: int) -> None:
        self.approved, self.register = approved, Register(installation)
        self.rulebook = approved.case["rulebook"]
        self.first, self.last = period_of(year)
        self.history: dict[str, list[Calibration]] = defaultdict(list)
        calibrations = list(installation.calibrations.counting().order_by("date", "created_at"))
        for calibration in calibrations:
            calibration.instrument = self.register.by_id[calibration.instrument_id]
            self.history[calibration.instrument.key].append(calibration)
        self.files = installation.attachments.by_subject(
            [*self.register.by_id, *(c.pk for c in calibrations)]
        )

    def place(self, key: str) -> Place:
        instrument = self.register.by_key[key]
        lineage = [*reversed(list(self.register.earlier(instrument))), instrument]
        lineage += self.register.later(instrument)
        served = [
            self._device(device, key, period)
            for device, period in self._periods(lineage)
            if device is instrument or self.register.place_of(device, self.approved.instruments) == key
        ]
        documents = [document for document, _ in served if document]
        worst = self._worst(key, documents)
        name = self.approved.instruments.get(key, {}).get("name", str(instrument))
        return Place(worst and worst | {"id": key, "name": name}, [device for _, device in served])

    def _periods(self, lineage: list[Instrument]) -> Iterator[tuple[Instrument, Period]]:
        start = lineage[0].installed_date or self.first
        for device, successor in zip_longest(lineage, lineage[1:]):
            end = successor.takeover_date if successor else None
            first, last = max(start, self.first), min(end - DAY, self.last) if end else self.last
            if first <= last:
                yield device, (first, last)
            start = end or start

    def _device(self, device: Instrument, key: str, period: Period) -> tuple[Document | None, Document]:
        history = self.history[device.key]
        device = held_to(device, self.approved.dossier["instruments"].get(key))
        for calibration in history:
            calibration.instrument = device
        record = self.approved.dossier["instruments"].get(device.key)
        document: Document | None
        if record:
            document = self.approved.instruments[device.key]
            basis, start = record["basis"], record["starting_derivation"] and record["starting_basis"]
            # The approved interval holds, whatever the register says now. This copy is never saved.
            if record["interval"] and record["interval"]["months"]:
                device.interval_months = record["interval"]["months"]
            is_closed = False
        else:
            latest = next((row for row in reversed(history) if row.date <= period[1]), None)
            route = Standing(device, period[1], latest, len(history)).chosen
            document = route.document if route else None
            basis, start = device.basis, route and route.start and device.starting_basis
            is_closed = not (route and route.admissible)

        result = result_for_period(device, *period, history)
        figure = result and in_service(self.approved, key, result.result_pct)
        if figure:
            # A successor's calibration counts even before it has a route.
            base = document or {"uncertainty": {"basis": "calibration"}}
            pct = figure["in_service_pct"]
            shown = as_calibrated(base, pct, rulebook=self.rulebook, has_start=bool(document and start))
            # A calibration that would not serve a route can show a fault, but cannot improve the figure.
            is_proven = result_for_period(device, *period, filter(_serves, history))
            if is_proven or not document or self._relative_pct(shown) >= self._relative_pct(document):
                document = shown
            else:
                result = figure = None
        lapses = list(self._lapses(device, start or basis, period, record))
        described = {
            "name": str(device),
            "serial_number": device.serial_number,
            "is_approved": bool(record),
            "first_date": period[0],
            "last_date": period[1],
            "uncertainty_pct": document and assess_instrument(self.rulebook, document)["uncertainty_pct"],
            "figure": result and figure and figure | {"stage": result.stage},
            "calibration": result and cite_calibration(result.calibration, self.files[result.calibration.pk]),
            "lapses": lapses,
            "has_no_route": is_closed and not lapses,
            "verified_until_date": device.verified_until_date if device.legal_control else None,
            "evidence": [file.reference for file in self.files[device.pk]],
        }
        return document, described

    def _lapses(
        self, device: Instrument, basis: str, period: Period, record: Document | None
    ) -> Iterator[Document]:
        """The spans of the period that no verification or calibration covers. A full assessment has none."""
        first, last = period
        until = device.verified_until_date
        history = [
            row
            for row in self.history[device.key]
            if (_serves(row) if basis == Basis.CALIBRATION else row.competence)
        ]
        spans = []
        if basis == Basis.LEGAL or (basis != Basis.COMPONENTS and device.legal_control and until):
            spans.append(("verification", min(until, last) + DAY if until else first, last))
        if basis in (Basis.SPECIFICATION, Basis.DEFAULT, Basis.CALIBRATION):
            is_needed = device.is_own or basis != Basis.SPECIFICATION or not until
            if is_needed and not history:
                spans.append(("calibration", first, last))
            elif is_needed:
                spans.append(("calibration", _relied_on_from(record) or first, history[0].date - DAY))
            for calibration, following in zip_longest(history, history[1:]):
                if due := Standing(device, last, calibration).calibration_due_date(basis):
                    end = following.date - DAY if following else last
                    spans.append(("calibration", min(due, last) + DAY, end))
        for kind, start, end in spans:
            if max(start, first) <= min(end, last):
                yield {"kind": kind, "first_date": max(start, first), "last_date": min(end, last)}

    def _relative_pct(self, document: Document) -> float:
        row = assess_instrument(self.rulebook, document)
        return row["uncertainty_pct"] or row["derivation"]["relative_pct"]

    def _worst(self, key: str, documents: list[Document]) -> Document | None:
        """By what each does to the approved streams, since an amount means nothing without a reading."""
        if len(documents) < 2 or key not in self.approved.instruments:
            return max(documents, key=self._relative_pct, default=self.approved.instruments.get(key))

        def effect(document: Document) -> float:
            instruments = {**self.approved.instruments, key: document | {"id": key}}
            result = assess(self.approved.case | {"instruments": list(instruments.values())})
            return sum(
                math.inf if term["instrument_unit_factor"] is None else term["uncertainty_pct"] or 0
                for stream in Documents({}, result).stream_figures.values()
                for term in (*stream["terms"], *stream["calculation_factors"])
                if term["instrument"] == key
            )

        return max(documents, key=effect)


def _serves(calibration: Calibration) -> bool:
    result = calibration.as_left
    return bool(calibration.competence and result and result.covers_used_range is not False)


def _relied_on_from(record: Document | None) -> datetime.date | None:
    """The day of the first calibration that the version cites. It was approved with none before that."""
    dates = [row["date"] for row in record["calibrations"] if row["counts"]] if record else []
    return datetime.date.fromisoformat(min(dates)) if dates else None
