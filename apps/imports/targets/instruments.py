"""Rows to the register, and the register to rows."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import User
from apps.core.errors import Refused
from apps.imports.models import Upload
from apps.imports.reading import SCHEMAS, Record, Table
from apps.imports.reading.report import shorten
from apps.imports.reading.schemas import Values
from apps.imports.reading.vocabulary import known_unit, spoken
from apps.imports.targets.plan import Plan, check_count, same
from apps.installations.models import Installation
from apps.instruments.actions import save_instrument
from apps.instruments.checks import check_instrument
from apps.instruments.models import Instrument

RENAMED = {"type": "kind", "installed": "installed_date", "verified_until": "verified_until_date"}
# In the schema's order, which sets `legal_control` before the `mpes_pct` whose meaning it decides.
FIELDS = {column.name: RENAMED.get(column.name, column.name) for column in SCHEMAS["instruments"].columns}
COLUMNS = {field: name for name, field in FIELDS.items()} | dict.fromkeys(
    ("legal_mpes_pct", "specified_pct"), "mpes_pct"
)


def export(installation: Installation) -> Iterator[Values]:
    return map(_row, installation.instruments.active())


def _row(instrument: Instrument) -> Values:
    return {name: getattr(instrument, field) for name, field in FIELDS.items()} | {
        "type": spoken(instrument.kind)
    }


def plan(upload: Upload, table: Table) -> Plan:
    installation, result = upload.installation, Plan(table)
    register = {instrument.tag.casefold(): instrument for instrument in installation.instruments.active()}
    first_rows: dict[str, int] = {}
    new, differing = [], []
    for record in table.records if check_count(table, len(table.records)) else ():
        tag = record.values["tag"].casefold()
        if first_rows.setdefault(tag, record.row) != record.row:
            table.problem(_("Row %(row)s has the same tag.") % {"row": first_rows[tag]}, record, "tag")
        elif tag not in register:
            new.append((record, Instrument(installation=installation)))
        elif _differs(record, register[tag]):
            differing.append((record, register[tag]))
        else:
            result.skip(record)
    updated = differing if differing and _wants_update(table, differing) else []
    for record, _instrument in differing if not updated else ():
        result.skip(record)
    for record, instrument in new + updated:
        _fill(instrument, record, table)

    def save(by: User) -> None:
        for _record, instrument in new + updated:
            save_instrument(instrument=instrument, by=by)

    result.added, result.updated, result.save = len(new), len(updated), save
    return result


def _differs(record: Record, instrument: Instrument) -> bool:
    """An empty cell says nothing, so it neither differs from a value nor erases one."""
    stored = _row(instrument) | {
        "tag": record.values["tag"],
        "unit": known_unit(instrument.unit) or instrument.unit,
    }
    return any(value is not None and not same(value, stored[name]) for name, value in record.values.items())


def _wants_update(table: Table, differing: list[tuple[Record, Instrument]]) -> bool:
    text = ngettext(
        "%(count)s instrument is in the register with other details: %(tags)s. Which are right?",
        "%(count)s instruments are in the register with other details: %(tags)s. Which are right?",
        len(differing),
    )
    tags = shorten(", ".join(instrument.tag for _record, instrument in differing), 200)
    options = [("keep", _("Keep what the register says")), ("update", _("Update the register from the file"))]
    return table.report.ask("existing", text % {"count": len(differing), "tags": tags}, options) == "update"


def _fill(instrument: Instrument, record: Record, table: Table) -> None:
    for name, field in FIELDS.items():
        value: Any = record.values.get(name)
        if value is not None:
            setattr(instrument, field, float(value) if isinstance(value, Decimal) else value)
    instrument.kind = instrument.kind.replace(" ", "_")
    try:
        check_instrument(instrument)
    except Refused as refusal:
        table.problem(refusal.message, record, COLUMNS.get(refusal.field or "", ""))
