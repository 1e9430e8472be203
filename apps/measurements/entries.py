"""From a stream's records to its entry in a case."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from apps.calculation.faults import Location
from apps.calibrations.snapshot import case_instruments
from apps.core.canonical import Document
from apps.deliveries.snapshot import StreamDeliveries, deliveries_by_stream
from apps.installations.models import Installation, Stream
from apps.measurements.models import EmissionData, Measurement

Instruments = Mapping[str, Document]


@dataclass(frozen=True)
class Entry:
    """A stream with its records, saved or not."""

    stream: Stream
    measurement: Measurement | None
    emissions: EmissionData | None
    log: StreamDeliveries | None = None

    @classmethod
    def of(cls, stream: Stream) -> "Entry":
        """As stored now, whatever `stream` has cached."""
        return entries_of(stream.installation, pk=stream.pk)[0]

    def measured_by(self, measurement: Measurement) -> "Entry":
        installation, log = self.stream.installation, None
        if measurement.uses_log:
            log = self.log or deliveries_by_stream(installation, installation.year).get(self.stream.pk)
        return replace(self, measurement=measurement, log=log)

    @cached_property
    def lines(self) -> list[tuple[int, Document]]:
        """The lines of the case, each with the index of the row that it comes from."""
        lines = []
        for index, row in enumerate(self.measurement.lines if self.measurement else ()):
            if not row.get("from_log"):
                lines.append((index, row))
            elif self.log:
                lines += [(index, line) for line in self.log.lines]
            else:
                lines.append((index, {"id": row.get("id")}))
        return lines

    @cached_property
    def gaps(self) -> list[Location]:
        """The places in the measurement that must be filled before there is a quantity."""
        measurement = self.measurement
        if measurement is None:
            return [()]
        gaps: list[Location] = []
        if measurement.is_formula and not measurement.formula.strip():
            gaps.append(("formula",))
        if not measurement.is_formula and not (measurement.lines or measurement.stocks):
            gaps.append(("lines",))
        for section in measurement.sections:
            for index, row in enumerate(getattr(measurement, section)):
                gaps += [(section, index, name) for name in _needed(section, row) if row.get(name) is None]
                if row.get("from_log") and not self.log:
                    gaps.append((section, index, "from_log"))
        return gaps

    @property
    def lacks_emissions(self) -> bool:
        """The case format has no measured source without them."""
        return self.stream.is_source and (self.emissions is None or self.emissions.emissions_t is None)

    @property
    def is_ready(self) -> bool:
        return not self.gaps and not self.lacks_emissions

    @property
    def factors_are_for_another_unit(self) -> bool:
        emissions, measurement = self.emissions, self.measurement
        return bool(
            emissions and measurement and emissions.factors and emissions.per_unit != measurement.unit
        )

    @property
    def instrument_keys(self) -> set[str]:
        return self.quantity_keys | (self.emissions.instrument_keys if self.emissions else set())

    @property
    def quantity_keys(self) -> set[str]:
        """The instruments that the quantity rests on, those that the delivery log names included."""
        logged = {line["instrument"] for _, line in self.lines if line.get("instrument")}
        return logged | (self.measurement.instrument_keys if self.measurement else set())

    def document(self, instruments: Instruments) -> Document:
        """A row whose instrument is not among `instruments` is left without an uncertainty."""
        stream, measurement, emissions = self.stream, self.measurement, self.emissions
        assert measurement is not None
        document: Document = {
            "id": stream.key,
            "name": stream.name,
            "class": str(stream.stream_class),
            "unit": measurement.unit or None,
            "measurement": self._measurement(measurement, instruments),
            "emissions_t": emissions.emissions_t if emissions else None,
        }
        if stream.is_source:
            document["gas"] = str(stream.gas)
            document["method"] = "fall-back" if stream.fall_back else "measurement"
            document["emissions_t"] = document["emissions_t"] or 0
        else:
            document["type"] = stream.type
            document["method"] = "fall-back" if stream.fall_back else "calculation"
            document["output"] = stream.output
            if emissions and not self.factors_are_for_another_unit:
                document["fuel"] = emissions.fuel or None
                document["calculation_factors"] = _rows(emissions.factors, instruments)
        return _stated(document)

    def _measurement(self, measurement: Measurement, instruments: Instruments) -> Document:
        if measurement.is_formula:
            return _formula(measurement, instruments)
        became: dict[str, list[str]] = {}
        for index, line in self.lines:
            became.setdefault(measurement.lines[index].get("id"), []).append(line.get("id", ""))
        factors = _rows(measurement.factors, instruments)
        for factor in factors:
            if "applies_to" in factor:
                factor["applies_to"] = [to for row in factor["applies_to"] for to in became.get(row, [row])]
        return {
            "lines": _rows((line for _, line in self.lines), instruments),
            "stocks": _rows(measurement.stocks, instruments),
            "factors": factors,
        }


def entries_of(installation: Installation, **filters: object) -> list[Entry]:
    streams = installation.streams.filter(**filters).select_related("measurement", "emission_data")
    entries = [
        Entry(stream, getattr(stream, "measurement", None), getattr(stream, "emission_data", None))
        for stream in streams.order_by("created_at", "key")
    ]
    logged = {entry.stream.pk for entry in entries if entry.measurement and entry.measurement.uses_log}
    logs = deliveries_by_stream(installation, installation.year) if logged else {}
    return [
        replace(entry, log=logs.get(entry.stream.pk)) if entry.stream.pk in logged else entry
        for entry in entries
    ]


def instruments_for(
    installation: Installation, entries: Iterable[Entry], on_date: datetime.date
) -> Instruments:
    """The register's instruments that the entries name and that have a route, by key."""
    keys = {key for entry in entries for key in entry.instrument_keys}
    return case_instruments(installation, on_date, keys=keys) if keys else {}


def case_of(installation: Installation, entries: Sequence[Entry], instruments: Instruments) -> Document:
    suppliers = {item["id"]: item for entry in entries if entry.log for item in entry.log.instruments}
    instruments = {**instruments, **suppliers}
    documents = [entry.document(instruments) for entry in entries]
    used = {row["instrument"] for document in documents for row in rows_of(document) if "instrument" in row}
    return {
        "format": 1,
        "rulebook": installation.rulebook,
        "year": installation.year,
        "installation": {
            "name": installation.name,
            "average_emissions_t": float(installation.average_emissions_t),
            "n2o_activity": installation.n2o_activity,
            "simple": installation.simple,
        },
        "options": {"accept_on_threshold": installation.accept_on_threshold},
        "instruments": [instrument for key, instrument in instruments.items() if key in used],
        "source_streams": [document for document in documents if "type" in document],
        "emission_sources": [document for document in documents if "gas" in document],
    }


def rows_of(document: Document) -> list[Document]:
    """Every line, stock, factor and input of a case's stream or source."""
    measurement = document["measurement"]
    rows = [row for name in ("lines", "stocks", "factors", "inputs") for row in measurement.get(name, [])]
    return rows + document.get("calculation_factors", [])


def _needed(section: str, row: Document) -> tuple[str, ...]:
    if section != "lines":
        return {"stocks": ("capacity",), "correlations": ("r",)}.get(section, ("value",))
    if row.get("from_log"):
        return ()
    return ("amounts",) if "amounts" in row else ("amount", "count") if "count" in row else ("amount",)


def _formula(measurement: Measurement, instruments: Instruments) -> Document:
    inputs = _rows(measurement.inputs, instruments)
    for row in inputs:
        stated = [item for item in measurement.correlations if row.get("id") in item.get("between", ())]
        if stated:
            # One coefficient's reason must not pass for another's.
            reasons = [(item.get("reason") or "").strip() for item in stated]
            row["correlated"] = False
            row.pop("independence_reason", None)
            if all(reasons):
                row["independence_reason"] = "\n".join(dict.fromkeys(reasons))
    correlations = [_stated({**item, "reason": None}) for item in measurement.correlations]
    return {"formula": measurement.formula, "inputs": inputs, "correlations": correlations}


def _rows(rows: Iterable[Document], instruments: Instruments) -> list[Document]:
    return [
        _stated(row if row.get("instrument") in instruments else {**row, "instrument": None}) for row in rows
    ]


def _stated(document: Document) -> Document:
    return {name: value for name, value in document.items() if value is not None}
