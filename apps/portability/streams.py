"""Streams and sources with their measurements and emissions."""

import re

from django.utils.translation import gettext as _

from apps.calculation.units import canonical
from apps.core.canonical import Document
from apps.core.keys import unique_key
from apps.core.validation import check_fields
from apps.installations.actions import save_stream
from apps.installations.models import Stream
from apps.measurements.actions import save_emissions, save_measurement
from apps.measurements.checks import ROW_ID, lacks_reason
from apps.measurements.models import BALANCE_SECTIONS, EmissionData, Measurement, Pattern
from apps.portability.register import register_components
from apps.portability.restoration import Restoration, concerning, distinct, picked, without_nulls

_USUAL_COMPONENT = {"distribution": "normal", "k": 2, "in_service_factor": 1, "readings_of": "mean"}


def restore_streams(work: Restoration) -> None:
    for key, document in work.source.documents.streams.items():
        with concerning(document.get("name") or key):
            stream = work.streams[key] = _stream(work, without_nulls(document))
            _measure(work, stream, document)
            _emissions(work, stream, without_nulls(document))


def _stream(work: Restoration, document: Document) -> Stream:
    record, others = work.described("streams").get(document["id"], {}), work.streams.values()
    stream = Stream(
        installation=work.installation,
        key=unique_key(document["id"], {other.key for other in others}, "stream"),
        name=distinct(document.get("name") or document["id"], [other.name for other in others], 200),
        stream_class=document.get("class", "major"),
        fall_back=document.get("method") == "fall-back",
        **picked(document, ("type", "gas", "output")),
        **picked(record, ("description",)),
    )
    check_fields(stream)
    save_stream(stream=stream, by=work.by)
    work.attach(stream, record.get("evidence", ()))
    return stream


def _measure(work: Restoration, stream: Stream, document: Document) -> None:
    given, record = document["measurement"], work.described("measurements").get(document["id"], {})
    unit = canonical(work.source.documents.stream_figures[document["id"]]["unit"])
    measurement = Measurement(stream=stream, pattern=_pattern(given), unit=unit)
    if Measurement(pattern=record.get("pattern")).is_formula == measurement.is_formula:
        measurement.pattern = record.get("pattern", measurement.pattern)
    sections = ("inputs",) if measurement.is_formula else BALANCE_SECTIONS
    ids = _row_ids([row["id"] for section in sections for row in given.get(section, ())])
    for section in sections:
        rows = [
            _row(work, stream, section, row, unit) | {"id": ids[row["id"]]} for row in given.get(section, ())
        ]
        setattr(measurement, section, rows)
    for factor in measurement.factors:
        if "applies_to" in factor:
            factor["applies_to"] = [ids[target] for target in factor["applies_to"]]
    if measurement.is_formula:
        measurement.formula = given["formula"]
        _correlate(measurement, given.get("correlations", ()), ids)
    check_fields(measurement)
    save_measurement(measurement=measurement, by=work.by, reasons_follow=True)

    names = {"name": stream.name}
    if not unit or any("unit" not in row for row in (*measurement.lines, *measurement.stocks)):
        work.note(_("The case leaves out units for “%(name)s”. Check them when you first edit it.") % names)
    if any(lacks_reason(section, row) for section in sections for row in getattr(measurement, section)):
        work.note(_("“%(name)s” counts readings as independent without a reason. You must give one.") % names)
    if record.get("deliveries"):
        message = _(
            "The deliveries of “%(name)s” become lists of batches, and their meters go into the register. "
            "A package does not hold each delivery’s date."
        )
        work.note(message % names)


def _pattern(given: Document) -> Pattern:
    if "lines" not in given:
        return Pattern.FORMULA
    kinds = {factor.get("kind") for factor in given.get("factors", ())}
    if "pressure" in kinds:
        return Pattern.GAS_SEPARATE
    is_one_meter = len(given["lines"]) == 1 and not given.get("stocks") and not kinds
    return Pattern.ONE_METER if is_one_meter else Pattern.BALANCE


def _row_ids(given: list[str]) -> dict[str, str]:
    """A case allows any text as an id. Those that a formula can use stay as they are."""
    ids = {key: key for key in given if ROW_ID.fullmatch(key)}
    for key in given:
        if key not in ids:
            ids[key] = unique_key(re.sub(r"\W+", "-", key), set(ids.values()), "row")
    return ids


def _row(work: Restoration, stream: Stream, section: str, given: Document, stream_unit: str) -> Document:
    row = without_nulls(given)
    row["name"] = row.get("name") or row["id"]
    if "unit" in row and section != "inputs":
        row["unit"] = canonical(row["unit"])
    if "amounts" in row:
        row.pop("count", None)
    if row.get("kind") == "moisture":
        row["unit"] = row.get("unit") or "fraction"
    if "instrument" in row:
        row["instrument"] = work.instruments[row["instrument"]].key
        return row
    if section not in ("lines", "stocks"):
        # A single reading that shares no instrument has nothing to be correlated with.
        row.pop("correlated", None)
    if "uncertainty" not in row:
        return row
    components = row.pop("uncertainty")
    if _may_state(work, stream, section) and (stated := _as_one_figure(components)):
        return row | {"uncertainty": [stated]}
    unit = row.get("unit") or (stream_unit if section in ("lines", "stocks") else "")
    row["instrument"] = register_components(work, f"{stream.name}: {row['name']}", components, unit).key
    work.note(
        _("An uncertainty that the case states for a measured amount becomes an instrument of its own.")
    )
    return row


def _may_state(work: Restoration, stream: Stream, section: str) -> bool:
    """Whether the editor lets such a row do without an instrument."""
    if section == "inputs":
        is_from_editor = bool(work.described("measurements"))
        return is_from_editor or stream.requirement.threshold_pct is None
    return section not in ("lines", "stocks")


def _as_one_figure(components: list[Document]) -> Document | None:
    stated = without_nulls(components[0])
    unusual = {name: value for name, value in stated.items() if _USUAL_COMPONENT.get(name) != value}
    is_plain = len(components) == 1 and set(unusual) <= {"name", "pct", "absolute"}
    return unusual if is_plain else None


def _correlate(measurement: Measurement, correlations: list[Document], ids: dict[str, str]) -> None:
    """A case keeps a coefficient's reason on its two inputs, and the editor on the coefficient."""
    inputs = {row["id"]: row for row in measurement.inputs}
    pairs = [[ids[name] for name in item["between"]] for item in correlations]
    for pair, item in zip(pairs, correlations, strict=True):
        reasons = [inputs[name].get("independence_reason", "") for name in pair]
        reason = "\n".join(dict.fromkeys("\n".join(reasons).splitlines())) if all(reasons) else ""
        measurement.correlations.append({"between": pair, "r": item["r"], "reason": reason})
    for name in {name for pair in pairs for name in pair}:
        inputs[name].pop("correlated", None)
        inputs[name].pop("independence_reason", None)


def _emissions(work: Restoration, stream: Stream, document: Document) -> None:
    factors = [
        _row(work, stream, "calculation_factors", row, "") for row in document.get("calculation_factors", ())
    ]
    values = picked(document, ("fuel", "emissions_t"))
    if factors or values:
        emissions = EmissionData(stream=stream, factors=factors, **values)
        save_emissions(emissions=emissions, by=work.by)
