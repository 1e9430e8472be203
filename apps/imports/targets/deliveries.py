"""Rows to the delivery log, and the log to rows."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import User
from apps.calculation.units import QUANTITY_UNITS
from apps.core.vocabulary import unit_sign
from apps.deliveries.actions import Meters, add_deliveries
from apps.deliveries.bulk import Load
from apps.deliveries.forms import source_streams
from apps.deliveries.models import meter_key, name_key, unit_choices
from apps.imports.models import Upload
from apps.imports.reading import Record, Table, limits
from apps.imports.reading.report import shorten
from apps.imports.reading.schemas import Values
from apps.imports.targets.plan import Plan
from apps.installations.models import Installation

EXPORTED = {
    "date": "date",
    "ticket": "ticket",
    "supplier": "meter__supplier__name",
    "vehicle": "vehicle",
    "meter": "meter__number",
    "quantity": "amount",
    "unit": "unit",
    "stream": "stream__name",
}


def export(installation: Installation) -> Iterator[Values]:
    rows = installation.deliveries.order_by("date", "created_at", "id").values_list(*EXPORTED.values())
    return (dict(zip(EXPORTED, row, strict=True)) for row in rows.iterator())


def plan(upload: Upload, table: Table) -> Plan:
    installation, result = upload.installation, Plan(table)
    _settle_streams(installation, table)
    _settle_units(table)
    if not table.report.clean:
        return result
    new = _without_logged(installation, result)
    _check_meters(table, Meters(installation), [record for record, _digest in new])

    def save(by: User) -> None:
        loads = [_load(record.values, digest) for record, digest in new]
        add_deliveries(installation=installation, loads=loads, import_id=upload.pk, by=by)

    result.added, result.save = len(new), save
    return result


def _load(row: Values, digest: str) -> Load:
    return Load(
        stream=row["stream"],
        date=row["date"],
        supplier=row["supplier"],
        meter=row["meter"],
        amount=float(row["quantity"]),
        unit=row["unit"],
        vehicle=row["vehicle"] or "",
        ticket=row["ticket"] or "",
        digest=digest,
    )


def _settle_streams(installation: Installation, table: Table) -> None:
    """Replaces each row's name of a stream with the stream."""
    active = {str(stream.pk): stream for stream in source_streams(installation)}
    # An export names archived streams too. The active one wins where both have one name.
    by_name = {
        stream.name.casefold(): stream for stream in [*installation.streams.filter(gas=""), *active.values()]
    }
    options = [(key, stream.name) for key, stream in active.items()]
    if not active:
        table.report.problem(_("Deliveries belong to a source stream, so add the fuel or material first."))
        return

    @cache
    def stream_named(name: str) -> Any:
        if name.casefold() in by_name:
            return by_name[name.casefold()]
        if not name and len(active) == 1:
            return next(iter(active.values()))
        key = f"named-stream.{name}" if name else "stream"
        if name:
            text = _("Which source stream is “%(name)s”?") % {"name": shorten(name)}
        else:
            text = _("Which source stream are these deliveries of?")
        return active.get(table.report.ask(key, text, options) or "") if table.report.may_ask(key) else None

    for record in table.records:
        record.values["stream"] = stream_named(record.values.get("stream") or "")


def _settle_units(table: Table) -> None:
    bare = [record for record in table.records if not record.values["unit"]]
    unit = bare and table.report.ask(
        "unit", _("In which unit are the amounts that name none?"), unit_choices()
    )
    for record in table.records:
        if not record.values["unit"]:
            record.values["unit"] = unit or None
        elif record.values["unit"] not in QUANTITY_UNITS:
            message = _("“%(unit)s” is not one of these units: %(units)s.")
            values = {"unit": record.values["unit"], "units": ", ".join(map(unit_sign, QUANTITY_UNITS))}
            table.problem(message % values, record, "unit")


def _without_logged(installation: Installation, result: Plan) -> list[tuple[Record, str]]:
    """The rows to add, each with its digest.

    Each logged delivery answers for one row only, so two equal loads in a file stay two.
    """
    names, numbers = cache(name_key), cache(meter_key)

    def digest(row: Values) -> str:
        parts = (
            row["date"],
            names(row["supplier"]),
            numbers(row["meter"]),
            float(row["quantity"]),
            row["unit"],
        )
        texts = ((row[name] or "").casefold() for name in ("vehicle", "ticket"))
        return hashlib.blake2b("\n".join([*map(str, parts), *texts]).encode(), digest_size=16).hexdigest()

    def ticket(stream_id: Any, row: Values) -> tuple[Any, ...]:
        return stream_id, row["date"], names(row["supplier"]), (row["ticket"] or "").casefold()

    table = result.table
    digests = [digest(record.values) for record in table.records]
    keys = [(record.values["stream"].pk, d) for record, d in zip(table.records, digests, strict=True)]
    unmatched, in_file = Counter(keys), set(digests)
    dates = [record.values["date"] for record in table.records]
    logged = installation.deliveries.filter(date__range=(min(dates), max(dates))).order_by()
    # A corrected date may have left the file's range, so edited deliveries are looked at too.
    logged |= installation.deliveries.filter(revision__gt=0).order_by()
    other_tickets, elsewhere = set(), 0
    for *fields, stream_id, imported in logged.values_list(
        *EXPORTED.values(), "stream", "import_digest"
    ).iterator():
        row = dict(zip(EXPORTED, fields, strict=True))
        current = digest(row)
        match = next((key for d in (current, imported) if unmatched[key := (stream_id, d)] > 0), None)
        if match:
            unmatched[match] -= 1
            continue
        elsewhere += current in in_file and (stream_id, current) not in unmatched
        if row["ticket"]:
            other_tickets.add(ticket(stream_id, row))
    new = []
    for record, key in zip(table.records, keys, strict=True):
        if not unmatched[key]:
            result.skip(record)
            continue
        unmatched[key] -= 1
        new.append((record, key[1]))
        if ticket(key[0], record.values) in other_tickets:
            message = _(
                "The log has this ticket on this day with other details. Correct it there or in the file."
            )
            table.problem(message, record, "ticket")
    if elsewhere and new:
        table.report.note(_("Some of these deliveries are already logged under another source stream."))
    return new


def _check_meters(table: Table, meters: Meters, records: list[Record]) -> None:
    first_rows = {(r.values["supplier"], r.values["meter"]): r for r in reversed(records)}
    new = set()
    for (supplier, number), record in first_rows.items():
        keys = name_key(supplier), meter_key(number)
        if not all(keys):
            table.problem(
                _("Enter at least one letter or digit."), record, "meter" if keys[0] else "supplier"
            )
        elif keys not in meters.meters:
            new.add(keys)
    if len(new) > limits.NEW_METERS:
        message = _("The file names more than %(limit)s new meters. Check that the right column is chosen.")
        table.report.problem(message % {"limit": limits.NEW_METERS}, None, table.layout.heading("meter"))
    elif new:
        note = ngettext(
            "%(count)s meter is new to the log.", "%(count)s meters are new to the log.", len(new)
        )
        table.report.note(note % {"count": len(new)})
    own = sorted({number for _supplier, number in first_rows if meter_key(number) in meters.tags})
    if own:
        note = _("Taken to be instruments in your register: %(tags)s.")
        table.report.note(note % {"tags": shorten(", ".join(own), 200)})
