"""A year's deliveries as lines and instruments of the case, and as the dossier describes them."""

import datetime
import math
import uuid
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from apps.core.canonical import Document
from apps.deliveries.models import EvidenceKind, MeterEvidence, SupplierMeter
from apps.installations.models import Attachment, Installation
from apps.instruments.models import Instrument


@dataclass
class StreamDeliveries:
    """`instruments` are suppliers' meters. A line may instead name an instrument of the register."""

    lines: list[Document] = field(default_factory=list)
    instruments: list[Document] = field(default_factory=list)
    totals: dict[str, float] = field(default_factory=dict)
    uncovered: int = 0
    description: Document = field(default_factory=dict)


@dataclass
class _Line:
    meter: SupplierMeter
    unit: str
    instrument: Instrument | None
    covered: bool
    amounts: list[float] = field(default_factory=list)
    dates: set[datetime.date] = field(default_factory=set)
    evidence: set[MeterEvidence] = field(default_factory=set)

    @property
    def id(self) -> str:
        # A long name would not fit in an id of the case.
        supplier = self.meter.supplier
        name = supplier.key if len(supplier.key) <= 50 else supplier.pk.hex
        if self.instrument:
            return f"log:{name}:{self.meter.key[:50]}:{self.unit}:{self.instrument.key}"
        return f"log:{name}:{self.meter.key}:{self.unit}{'' if self.covered else ':no-evidence'}"

    @property
    def instrument_id(self) -> str | None:
        """By number alone, since a haulier's truck brings one meter under several suppliers' names."""
        if self.instrument:
            return self.instrument.key
        return f"meter:{self.meter.key}" if self.covered else None


def deliveries_by_stream(installation: Installation, year: int) -> dict[uuid.UUID, StreamDeliveries]:
    """One correlated line for each meter and unit.

    A meter counts all year with the worst evidence that any of its deliveries relies on. Deliveries with
    no valid evidence form a line with no instrument, which leaves the stream without an uncertainty.
    """
    rows = installation.deliveries.filter(date__year=year, stream__archived_at=None).order_by(
        "date", "amount"
    )
    deliveries = list(rows.values_list("stream", "meter", "date", "unit", "amount"))
    if not deliveries:
        return {}
    meters = installation.suppliermeters.select_related("supplier").in_bulk()
    in_place = _register(installation, any(meter.instrument_id for meter in meters.values()))
    evidence = list(installation.meterevidences.filter(start_date__year__lte=year, end_date__year__gte=year))
    files = installation.attachments.by_subject(item.pk for item in evidence)
    by_owner = defaultdict(list)
    for item in evidence:
        if files[item.pk]:
            by_owner[item.meter_id or item.supplier_id].append(item)

    @cache
    def evidence_on(meter: SupplierMeter, date: datetime.date) -> MeterEvidence | None:
        """The meter's own comes before a contract, and the latest before earlier ones."""
        candidates = [] if meter.instrument_id else by_owner[meter.pk] + by_owner[meter.supplier_id]
        return next((item for item in candidates if item.start_date <= date <= item.end_date), None)

    lines: dict[uuid.UUID, dict[tuple[Any, ...], _Line]] = defaultdict(dict)
    for stream_id, meter_id, date, unit, amount in deliveries:
        meter = meters[meter_id]
        relied_on = evidence_on(meter, date)
        instrument = in_place(meter.instrument_id, date) if meter.instrument_id else None
        key = (meter, unit, instrument, bool(relied_on or instrument))
        if (line := lines[stream_id].get(key)) is None:
            line = lines[stream_id][key] = _Line(*key)
        line.amounts.append(amount)
        line.dates.add(date)
        if relied_on:
            line.evidence.add(relied_on)
    ordered = {stream_id: sorted(found.values(), key=lambda x: x.id) for stream_id, found in lines.items()}
    instruments = _instruments(installation, [line for found in ordered.values() for line in found])
    return {stream_id: _stream(found, instruments, files, year) for stream_id, found in ordered.items()}


def _register(installation: Installation, needed: bool) -> Callable[[uuid.UUID, datetime.date], Instrument]:
    """Finds which of an instrument, its predecessors and its successors was in place on a day."""
    instruments = installation.instruments.only(
        "installation", "key", "installed_date", "created_at", "successor"
    )
    by_id = instruments.in_bulk() if needed else {}
    predecessors = {instrument.successor_id: instrument for instrument in by_id.values()}

    @cache
    def in_place(instrument_id: uuid.UUID, date: datetime.date) -> Instrument:
        instrument = by_id[instrument_id]
        while instrument.successor_id:
            instrument = by_id[instrument.successor_id]
        while instrument.pk in predecessors and date < instrument.takeover_date:
            instrument = predecessors[instrument.pk]
        return instrument

    return in_place


def _instruments(installation: Installation, lines: list[_Line]) -> dict[str | None, Document]:
    factor = float(installation.book.value("default_adjustment_factor").value)

    def badness(use: tuple[SupplierMeter, MeterEvidence]) -> tuple[float, bool, str]:
        item = use[1]
        calibrated = item.kind == EvidenceKind.CALIBRATION
        pct = (item.calibration_pct or 0) * factor if calibrated else item.mpes_pct or 0
        return pct, not item.legal_control, f"{item.pk}{use[0].pk}"

    uses = defaultdict(list)
    for line in lines:
        for item in line.evidence:
            uses[line.instrument_id].append((line.meter, item))
    return {key: _instrument(key, *max(found, key=badness)) for key, found in uses.items()}


def _instrument(key: str | None, meter: SupplierMeter, evidence: MeterEvidence) -> Document:
    if evidence.kind == EvidenceKind.CALIBRATION:
        basis = {"basis": "calibration", "expanded_pct": evidence.calibration_pct}
    else:
        basis = {
            "basis": "legal" if evidence.legal_control else "specification",
            "mpes_pct": evidence.mpes_pct,
        }
    return {
        "id": key,
        "name": f"{meter} ({meter.supplier})",
        "controlled_by": "partner",
        "legal_control": evidence.legal_control,
        "uncertainty": basis,
    }


def _stream(
    lines: list[_Line],
    instruments: dict[str | None, Document],
    files: dict[uuid.UUID, list[Attachment]],
    year: int,
) -> StreamDeliveries:
    stream = StreamDeliveries(uncovered=sum(len(line.amounts) for line in lines if not line.covered))
    for unit in sorted({line.unit for line in lines}):
        stream.totals[unit] = math.fsum(x for line in lines if line.unit == unit for x in line.amounts)
    for line in lines:
        name = f"{line.meter} ({line.meter.supplier})"
        case_line = {
            "id": line.id,
            "name": name,
            "amounts": line.amounts,
            "unit": line.unit,
            "correlated": True,
        }
        stream.lines.append(case_line | ({"instrument": line.instrument_id} if line.covered else {}))
    used = dict.fromkeys(line.instrument_id for line in lines)
    stream.instruments = [instruments[key] for key in used if key in instruments]
    evidence = sorted({item for line in lines for item in line.evidence}, key=lambda x: (x.start_date, x.pk))
    numbers = {item: number for number, item in enumerate(evidence, start=1)}
    stream.description = {
        "year": year,
        "count": sum(len(line.amounts) for line in lines),
        "uncovered": stream.uncovered,
        "meters": [_describe_line(line, numbers) for line in lines],
        "evidence": [_describe_evidence(item, numbers[item], files[item.pk]) for item in evidence],
    }
    return stream


def _describe_line(line: _Line, numbers: dict[MeterEvidence, int]) -> Document:
    return {
        "line": line.id,
        "instrument": line.instrument_id,
        "in_register": bool(line.instrument),
        "supplier": line.meter.supplier.name,
        "meter": line.meter.number,
        "count": len(line.amounts),
        "amount": math.fsum(line.amounts),
        "unit": line.unit,
        "first_date": min(line.dates).isoformat(),
        "last_date": max(line.dates).isoformat(),
        "evidence": sorted(numbers[item] for item in line.evidence),
    }


def _describe_evidence(evidence: MeterEvidence, number: int, files: list[Attachment]) -> Document:
    copied = ("kind", "reference", "accuracy_class", "mpes_pct", "calibration_pct", "legal_control")
    return {name: getattr(evidence, name) for name in copied} | {
        "number": number,
        "start_date": evidence.start_date.isoformat(),
        "end_date": evidence.end_date.isoformat(),
        "files": [attachment.reference for attachment in files],
    }
