"""The columns of each kind of table."""

import re
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.instruments.kinds import Medium

from .cells import Cell
from .devices import DEVICE_LABELS, DEVICES
from .vocabulary import CONTROLLERS, HEADINGS, MEDIA, YES_NO, meanings, squeeze, words

Values = dict[str, Any]
Faults = Iterator[tuple[str, str]]  # A column's name and what is wrong with it.


@dataclass(frozen=True)
class Column:
    name: str
    label: Any
    type: Literal["text", "paragraphs", "code", "unit", "date", "number", "percent", "choice", "yes-no"] = (
        "text"
    )
    required: bool = False
    unless: tuple[str, ...] = ()  # Columns whose presence leaves it to the row's check what is required.
    extra: bool = False  # Left out of the rows unless the file has it.
    length: int = 200
    positive: bool = False
    doubtful_below: float = 0  # A percentage so small that it is more likely a fraction.
    in_unit: bool = False  # Measured in the row's `unit`.
    meanings: Mapping[str, str] = field(default_factory=dict)  # Each spelling's key in `choices`.
    choices: Mapping[str, Any] = field(default_factory=dict)

    def required_among(self, names: Container[str]) -> bool:
        return self.required and not any(name in names for name in self.unless)

    @property
    def numeric(self) -> bool:
        return self.type in ("number", "percent")


@dataclass(frozen=True)
class Schema:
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
    if row.get("is_check") and all(row.get(name) is None for name in POINT_COLUMNS):
        return
    needed = [("reference",), ("reading", "reading_as_left"), UNCERTAINTIES, ("coverage_factor",)]
    for names in needed:
        if all(row.get(name) is None for name in names):
            yield names[0], gettext("A value is needed here.")
    if all(row.get(name) is not None for name in UNCERTAINTIES):
        yield UNCERTAINTIES[1], gettext("Give the uncertainty either in per cent or in the reading’s unit.")
    if row["coverage_factor"] is not None and not 1 <= row["coverage_factor"] <= 15:
        yield "coverage_factor", gettext("A coverage factor is between 1 and 15, and usually 2.")
    if row.get("due") and row["due"] <= row["date"]:
        yield "due", gettext("The next calibration must be due after this one.")


UNCERTAINTIES = ("expanded_uncertainty_pct", "absolute_uncertainty")
POINT_COLUMNS = ("reference", "reading", "reading_as_left", *UNCERTAINTIES, "coverage_factor")
_yes_no = partial(Column, type="yes-no", meanings=YES_NO, choices={"yes": _("Yes"), "no": _("No")})
_measured = partial(Column, type="number", in_unit=True)
_CONTROLLERS = {"operator": _("The operator"), "partner": _("A trade partner")}
_COMPETENCES = {"accredited": _("Accredited"), "suitable": _("Not accredited, but shown to be suitable")}

SCHEMAS = {
    "instruments": Schema(
        [
            Column("tag", _("Tag"), "code", required=True, length=60),
            Column("name", _("Name")),
            Column("type", _("Type"), "choice", required=True, meanings=DEVICES, choices=DEVICE_LABELS),
            Column("serial_number", _("Serial number"), "code", length=100),
            _measured("range_min", _("Range from")),
            _measured("range_max", _("Range to")),
            Column("unit", _("Unit"), "unit", length=20),
            Column("controlled_by", _("Controlled by"), "choice", meanings=CONTROLLERS, choices=_CONTROLLERS),
            _yes_no("legal_control", _("Under legal control")),
            Column(
                "mpes_pct", _("Error in service (MPES), %"), "percent", positive=True, doubtful_below=0.04
            ),
            Column("installed", _("Installed on"), "date"),
            Column("medium", _("Medium"), "choice", extra=True, meanings=MEDIA, choices=dict(Medium.choices)),
            Column("make", _("Make and model"), extra=True),
            Column("location", _("Location"), extra=True),
            _measured("used_min", _("Used from"), extra=True),
            _measured("used_max", _("Used up to"), extra=True),
            Column("partner_name", _("Trade partner"), extra=True),
            Column("verified_until", _("Verification valid until"), "date", extra=True),
        ],
        _check_instrument,
    ),
    "calibrations": Schema(
        [
            Column("instrument", _("Instrument"), "code", required=True, length=60),
            Column("date", _("Date"), "date", required=True),
            Column("laboratory", _("Laboratory")),
            Column("certificate", _("Certificate number"), "code", length=100),
            _measured("reference", _("Reference value"), required=True, unless=("is_check",)),
            _measured(
                "reading", _("Reading as found"), required=True, unless=("is_check", "reading_as_left")
            ),
            Column(
                "expanded_uncertainty_pct",
                _("Expanded uncertainty, %"),
                "percent",
                required=True,
                unless=("is_check", "absolute_uncertainty"),
                positive=True,
            ),
            Column("coverage_factor", _("Coverage factor"), "number", required=True, unless=("is_check",)),
            _measured("reading_as_left", _("Reading as left"), extra=True),
            _measured("absolute_uncertainty", _("Absolute uncertainty"), extra=True, positive=True),
            Column("unit", _("Unit"), "unit", extra=True, length=20),
            Column("due", _("Next calibration due"), "date", extra=True),
            _yes_no("is_check", _("Only a zero or one-point check"), extra=True),
            Column(
                "competence",
                _("Laboratory’s competence"),
                "choice",
                extra=True,
                meanings=meanings(accredited="", suitable=""),
                choices=_COMPETENCES,
            ),
            Column("accreditation", _("Accreditation number"), "code", extra=True, length=100),
            Column(
                "suitability", _("Why the laboratory is suitable"), "paragraphs", extra=True, length=20_000
            ),
        ],
        _check_calibration,
    ),
    "deliveries": Schema(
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
