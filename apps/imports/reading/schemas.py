"""The columns of each kind of table."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from .cells import Cell
from .devices import DEVICE_LABELS, DEVICES
from .vocabulary import CONTROLLERS, HEADINGS, YES_NO, squeeze, words

Values = dict[str, Any]
Faults = Iterator[tuple[str, str]]  # A column's name and what is wrong with it.


@dataclass(frozen=True)
class Column:
    name: str
    label: Any
    type: Literal["text", "code", "unit", "date", "number", "percent", "choice", "yes-no"] = "text"
    required: bool = False
    extra: bool = False  # Left out of the rows unless the file has it.
    length: int = 200
    positive: bool = False
    in_unit: bool = False  # Measured in the row's `unit`.
    meanings: Mapping[str, str] = field(default_factory=dict)  # Each spelling's key in `choices`.
    choices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def numeric(self) -> bool:
        return self.type in ("number", "percent")


@dataclass(frozen=True)
class Schema:
    label: Any
    columns: list[Column]
    check: Callable[[Values], Faults] | None = None

    @cached_property
    def _headings(self) -> dict[str, Column]:
        synonyms = {word: column for column in self.columns for word in words(HEADINGS.get(column.name, ""))}
        return synonyms | {squeeze(column.name): column for column in self.columns}

    def column_for(self, heading: Cell) -> Column | None:
        if not isinstance(heading, str) or len(heading) > 200:
            return None
        bare = re.sub(r"[(\[][^()\[\]]*[)\]]|%|,[^,]*$", "", heading)
        return self._headings.get(squeeze(heading)) or self._headings.get(squeeze(bare))

    def names_known(self, cells: list[Cell]) -> int:
        return len({column.name for cell in cells if (column := self.column_for(cell))})


def _check_instrument(row: Values) -> Faults:
    if None not in (row["range_min"], row["range_max"]) and row["range_min"] >= row["range_max"]:
        yield "range_max", gettext("The top of the range must be above its bottom.")


def _check_calibration(row: Values) -> Faults:
    if row["coverage_factor"] is not None and not 1 <= row["coverage_factor"] <= Decimal(15):
        yield "coverage_factor", gettext("A coverage factor is between 1 and 15, and usually 2.")
    if row.get("due") and row["due"] <= row["date"]:
        yield "due", gettext("The next calibration must be due after this one.")


SCHEMAS = {
    "instruments": Schema(
        _("Instruments"),
        [
            Column("tag", _("Tag"), "code", required=True, length=60),
            Column("name", _("Name")),
            Column("type", _("Type"), "choice", required=True, meanings=DEVICES, choices=DEVICE_LABELS),
            Column("serial_number", _("Serial number"), "code", length=100),
            Column("range_min", _("Range from"), "number", in_unit=True),
            Column("range_max", _("Range to"), "number", in_unit=True),
            Column("unit", _("Unit"), "unit", length=20),
            Column(
                "controlled_by",
                _("Controlled by"),
                "choice",
                meanings=CONTROLLERS,
                choices={"operator": _("The operator"), "partner": _("A trade partner")},
            ),
            Column(
                "legal_control",
                _("Under legal control"),
                "yes-no",
                meanings=YES_NO,
                choices={"yes": _("Yes"), "no": _("No")},
            ),
            Column("mpes_pct", _("Maximum permissible error in service, %"), "percent", positive=True),
            Column("installed", _("Installed on"), "date"),
            Column("location", _("Location"), extra=True),
        ],
        _check_instrument,
    ),
    "calibrations": Schema(
        _("Calibrations"),
        [
            Column("instrument", _("Instrument"), "code", required=True, length=60),
            Column("date", _("Date"), "date", required=True),
            Column("laboratory", _("Laboratory")),
            Column("certificate", _("Certificate number"), "code", length=100),
            Column("reference", _("Reference value"), "number", required=True, in_unit=True),
            Column("reading", _("Reading as found"), "number", required=True, in_unit=True),
            Column(
                "expanded_uncertainty_pct",
                _("Expanded uncertainty, %"),
                "percent",
                required=True,
                positive=True,
            ),
            Column("coverage_factor", _("Coverage factor"), "number", required=True),
            Column("reading_as_left", _("Reading as left"), "number", extra=True, in_unit=True),
            Column("unit", _("Unit"), "unit", extra=True, length=20),
            Column("due", _("Next calibration due"), "date", extra=True),
        ],
        _check_calibration,
    ),
    "deliveries": Schema(
        _("Deliveries"),
        [
            Column("date", _("Date"), "date", required=True),
            Column("ticket", _("Ticket number"), "code", length=100),
            Column("supplier", _("Supplier"), required=True),
            Column("vehicle", _("Vehicle"), "code", length=100),
            Column("meter", _("Meter"), "code", required=True, length=100),
            Column("quantity", _("Amount"), "number", required=True, positive=True, in_unit=True),
            Column("unit", _("Unit"), "unit", length=20),
            Column("stream", _("Source stream"), extra=True),
        ],
    ),
}
