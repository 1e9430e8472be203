"""The usual ways of measuring, and the rows that a user can add to them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.core.errors import Text
from apps.installations.fuels import names_a_gas
from apps.installations.models import Stream
from apps.measurements.models import Measurement, Pattern

DESCRIPTIONS: Mapping[str, Text] = {
    Pattern.ONE_METER: _("One meter or belt weigher measures all of it, in the unit that you report."),
    Pattern.GAS_CONVERTER: _(
        "A meter counts cubic metres and a converter turns them into normal cubic metres."
    ),
    Pattern.GAS_SEPARATE: _(
        "You work out normal cubic metres from the volume, the pressure and the temperature."
    ),
    Pattern.TANK: _("Trucks deliver litres into a tank, and a density turns them into tonnes."),
    Pattern.STOCKPILE: _("Loads are weighed on arrival, and the stock is surveyed at each year’s end."),
    Pattern.SUB_METER: _("Part of what the main meter measures is passed on to someone else."),
    Pattern.STACK: _("An analyser measures the concentration and a flow meter the gas flow."),
    Pattern.ESTIMATE: _("Nothing measures it, so you give a conservative figure for the year."),
    Pattern.FORMULA: _(
        "Write the quantity as a formula of your own inputs, with correlations if you know them."
    ),
}


@dataclass(frozen=True)
class RowKind:
    section: str
    label: Text
    start: Document = field(default_factory=dict)


ROW_KINDS = {
    "meter": RowKind("lines", _("Meter")),
    "deliveries": RowKind("lines", _("Deliveries"), {"count": None}),
    "batches": RowKind("lines", _("List of batches"), {"amounts": None}),
    "log": RowKind("lines", _("Delivery log"), {"from_log": True}),
    "export": RowKind("lines", _("Export"), {"direction": "out", "count": 1}),
    "stock": RowKind("stocks", _("Stock")),
    "density": RowKind("factors", _("Density"), {"kind": "density", "unit": "kg/l"}),
    "converter": RowKind("factors", _("Volume converter"), {"unit": "Nm3/m3"}),
    "pressure": RowKind("factors", _("Pressure"), {"kind": "pressure", "unit": "barg"}),
    "temperature": RowKind("factors", _("Temperature"), {"kind": "temperature", "unit": "degC"}),
    "moisture": RowKind("factors", _("Moisture"), {"kind": "moisture", "unit": "%"}),
    "other": RowKind("factors", _("Other factor")),
    "input": RowKind("inputs", _("Input")),
    "correlation": RowKind("correlations", _("Correlation")),
}


def kind_of(section: str, row: Document) -> str:
    if section == "factors":
        kind = row.get("kind") or "other"
        return "converter" if kind == "other" and row.get("unit") == "Nm3/m3" else kind
    if section != "lines":
        return section.removesuffix("s")
    if row.get("from_log"):
        return "log"
    if "amounts" in row:
        return "batches"
    if row.get("direction") == "out":
        return "export"
    return "deliveries" if "count" in row or row.get("correlated") is False else "meter"


def new_row(kind: str, **values: Any) -> Document:
    return {"name": str(ROW_KINDS[kind].label), **ROW_KINDS[kind].start, **values}


def may_estimate(stream: Stream) -> bool:
    requirement = stream.requirement
    return requirement.tier is None or requirement.thresholds[1] is None


def patterns_for(stream: Stream) -> Iterator[Pattern]:
    """A bare balance is no start for a user: only an import makes one."""
    for pattern in map(Pattern, DESCRIPTIONS):
        if pattern == Pattern.ESTIMATE:
            fits = may_estimate(stream)
        else:
            fits = pattern == Pattern.FORMULA or (pattern == Pattern.STACK) == stream.is_source
        if fits:
            yield pattern


def patterns_for_log() -> list[tuple[Pattern, Text]]:
    """Those that start from the delivery log, each with its description."""
    return [(pattern, DESCRIPTIONS[pattern]) for pattern in (Pattern.TANK, Pattern.STOCKPILE)]


def started(stream: Stream, pattern: str) -> Measurement:
    """A measurement with the pattern's rows and no figures yet."""
    measurement = Measurement(stream=stream, installation=stream.installation, pattern=pattern)
    for name, value in _start(stream, pattern).items():
        setattr(measurement, name, value)
    return measurement


def _start(stream: Stream, pattern: str) -> Document:
    book = stream.installation.book
    gas, usual = book.usual_gas_unit, _usual_unit(stream)
    meter = new_row("meter", id="meter", unit="m3")
    match pattern:
        case Pattern.ONE_METER:
            return {"unit": usual, "lines": [{**meter, "unit": usual}]}
        case Pattern.GAS_CONVERTER:
            # A converter gives normal cubic metres, whatever the rulebook calls them.
            normal = "thousand Nm3" if gas == "thousand m3" else gas
            return {"unit": normal, "lines": [meter], "factors": [new_row("converter", id="converter")]}
        case Pattern.GAS_SEPARATE:
            factors = [new_row(kind, id=kind) for kind in ("pressure", "temperature")]
            return {"unit": gas, "lines": [meter], "factors": factors}
        case Pattern.TANK:
            return {
                "unit": "t",
                "lines": [_deliveries(stream, "l")],
                "stocks": [new_row("stock", id="stock", name=gettext("Tank"), unit="l")],
                "factors": [new_row("density", id="density")],
            }
        case Pattern.STOCKPILE:
            return {
                "unit": "t",
                "lines": [_deliveries(stream, "t")],
                "stocks": [new_row("stock", id="stock", name=gettext("Stockpile"), unit="t")],
            }
        case Pattern.SUB_METER:
            unit = gas if "Nm3" in book.stream_types[stream.type].quantity else usual
            main = {**meter, "name": gettext("Main meter"), "unit": unit}
            return {
                "unit": unit,
                "lines": [main, new_row("export", id="export", name=gettext("Sub-meter"), unit=unit)],
            }
        case Pattern.STACK:
            inputs = [
                {"id": "concentration", "name": gettext("Concentration"), "unit": "g/Nm³"},
                {"id": "flow", "name": gettext("Gas flow"), "unit": "Nm³/h"},
            ]
            return {"unit": "kg/h", "formula": "concentration * flow / 1000", "inputs": inputs}
        case Pattern.ESTIMATE:
            estimate = {"id": "estimate", "name": gettext("Estimate for the year")}
            return {"unit": usual, "formula": "estimate", "inputs": [estimate]}
    return {"unit": usual, "formula": "a * b", "inputs": [{"id": "a"}, {"id": "b"}]}


def _deliveries(stream: Stream, unit: str) -> Document:
    """Whoever has logged the year's deliveries need not describe them again."""
    if stream.deliveries.filter(date__year=stream.installation.year).exists():
        return new_row("log", id="deliveries")
    return new_row("deliveries", id="deliveries", unit=unit)


def _usual_unit(stream: Stream) -> str:
    if stream.is_source:
        return "t"
    if names_a_gas(stream.name):
        return stream.installation.book.usual_gas_unit
    quantity = stream.installation.book.stream_types[stream.type].quantity
    return quantity if quantity in ("Nm3", "t CO2", "TJ") else "t"
