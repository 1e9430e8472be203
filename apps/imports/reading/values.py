"""Reads a table's cells as values, a column at a time. Each different cell is read once."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from apps.core.unit_letters import in_latin_letters

from .cells import BadCell, Cell, Percent, PercentText
from .dates import parse_date, settle_order
from .layout import Layout
from .numbers import Number, check_size, parse_number, settle_sign, signs_shown
from .report import Report, shorten
from .schemas import Column, Schema
from .vocabulary import known_unit, squeeze

T = TypeVar("T")
UNSETTLED = object()  # Stands for a cell with a problem or an open question, which has been reported.
SPREADSHEET_ERROR = re.compile(r"#(N/A|[^\W\d_]+(/0)?[!?]|#+)|Err:\d+")


class ColumnReader:
    def __init__(self, layout: Layout, schema: Schema, report: Report) -> None:
        self.layout, self.report = layout, report
        self.columns = [column for column in schema.columns if column.name in layout.positions]
        self.numbers = {
            column.name: self._each(column, parse_number) for column in self.columns if column.numeric
        }

    def read(self) -> dict[str, list[Any]]:
        values = {column.name: self._column(column) for column in self.columns}
        for column in self.columns:
            if column.numeric:
                self._check_units(column, values)
        return values

    def _cells(self, column: Column) -> list[Cell]:
        position = self.layout.positions[column.name]
        cells = [row[position] for _number, row in self.layout.rows]
        # True equals 1 as a key, and a dash is how people write "nothing".
        blank = ("-", "–", "—") if column.type not in ("text", "code") and not column.required else ()
        return [
            str(cell).upper() if isinstance(cell, bool) else "" if cell in blank else cell for cell in cells
        ]

    def _problem(self, message: str, index: int, column: Column) -> None:
        self.report.problem(message, self.layout.rows[index][0], self.layout.heading(column.name))

    def _each(self, column: Column, parse: Callable[[Cell], T]) -> list[Any]:
        required = column.required_among(self.layout.positions)
        known: dict[Cell, Any] = {"": BadCell(_("A value is needed here.")) if required else None}
        values = []
        for index, cell in enumerate(self._cells(column)):
            if cell not in known:
                try:
                    known[cell] = parse(cell)
                except BadCell as error:
                    known[cell] = error.with_traceback(None)
            value = known[cell]
            if isinstance(value, BadCell):
                self._problem(str(value), index, column)
                value = UNSETTLED
            values.append(value)
        return values

    def _column(self, column: Column) -> list[Any]:
        if column.type == "percent":
            return self._percentages(column)
        if column.numeric:
            return self._numbers(column)
        if column.type == "date":
            return self._dates(column)
        if column.meanings:
            return self._each(column, lambda cell: self._choice(column, cell))
        return self._each(column, lambda cell: _text(column, cell))

    def _numbers(self, column: Column) -> list[Any]:
        numbers, sign = self.numbers[column.name], None
        index = next((i for i, n in enumerate(numbers) if isinstance(n, Number) and n.doubtful), None)
        if index is not None:
            shown = {
                name: signs_shown(n for n in found if isinstance(n, Number))
                for name, found in self.numbers.items()
            }
            sign = settle_sign(
                name=column.name,
                heading=self.layout.heading(column.name),
                example=(self.layout.rows[index][0], self._cells(column)[index], numbers[index]),
                shown=shown[column.name] or set().union(*shown.values()),
                report=self.report,
            )
        return [
            self._number(column, i, n.value(sign)) if isinstance(n, Number) else n
            for i, n in enumerate(numbers)
        ]

    def _percentages(self, column: Column) -> list[Any]:
        """A bare 0.015 may be a cell of 1.5 % that has lost its format."""
        values, cells = self._numbers(column), self._cells(column)
        bare = [
            index
            for index, (value, number) in enumerate(zip(values, self.numbers[column.name], strict=True))
            if isinstance(value, Decimal) and value < 1 and not number.unit
        ]
        formatted = any(isinstance(cell, Percent | PercentText) for cell in cells)
        first = next((i for i in bare if formatted or values[i] < column.doubtful_below), None)
        if first is None:
            return values
        text = _("“%(value)s” in row %(row)s, column “%(column)s”, may be a fraction. What is meant?")
        place = {
            "column": self.layout.heading(column.name),
            "row": self.layout.rows[first][0],
            "value": cells[first],
        }
        scales = {"percent": 1, "fraction": 100}
        options = [(name, f"{(values[first] * scale).normalize():f} %") for name, scale in scales.items()]
        answer = self.report.ask(f"percent.{column.name}", text % place, options)
        for index in bare:
            values[index] = values[index] * scales[answer] if answer else UNSETTLED
        return values

    def _number(self, column: Column, index: int, value: Decimal | None) -> Any:
        if value is None:
            return UNSETTLED
        try:
            check_size(value)
            if column.positive and value <= 0:
                raise BadCell(_("The value must be above zero."))
        except BadCell as error:
            self._problem(str(error), index, column)
            return UNSETTLED
        return value

    def _check_units(self, column: Column, values: dict[str, list[Any]]) -> None:
        """A unit in a cell or a heading must agree with the row's, and stands in where the row has none."""
        headed = self.layout.units.get(self.layout.positions[column.name], "")
        for index, number in enumerate(self.numbers[column.name]):
            if not isinstance(number, Number):
                continue
            for stated in filter(None, (number.unit, headed)):
                unit = known_unit(stated)
                expected = "%" if column.type == "percent" else ""
                if column.in_unit:
                    if "unit" not in values:
                        values["unit"] = [None] * len(self.layout.rows)
                    if values["unit"][index] is None and unit and unit != "%":
                        values["unit"][index] = unit
                    expected = values["unit"][index] or ""
                if expected is UNSETTLED or _stored_unit(stated) == _stored_unit(expected):
                    continue
                if expected:
                    message = _("The value is given in “%(stated)s”, but “%(expected)s” is expected.")
                else:
                    message = _(
                        "The number is followed by “%(stated)s”, which is not a unit for this column."
                    )
                self._problem(message % {"stated": shorten(stated), "expected": expected}, index, column)
                break

    def _dates(self, column: Column) -> list[Any]:
        readings = self._each(column, parse_date)
        cells = self._cells(column)
        order = settle_order(
            name=column.name,
            heading=self.layout.heading(column.name),
            cells={
                cell: found for cell, found in zip(cells, readings, strict=True) if isinstance(found, dict)
            },
            report=self.report,
        )
        for index, found in enumerate(readings):
            if isinstance(found, dict):
                readings[index] = found.get(order, UNSETTLED)
                if order and order not in found:
                    message = _("“%(value)s” has day and month in another order than the other dates.")
                    self._problem(message % {"value": shorten(cells[index])}, index, column)
        return readings

    def _choice(self, column: Column, cell: Cell) -> Any:
        meaning = column.meanings.get(squeeze(cell))
        if meaning is None:
            key = f"meaning.{column.name}.{squeeze(shorten(cell))}"
            if not self.report.may_ask(key):
                raise BadCell(_("“%(value)s” is not one of the known values.") % {"value": shorten(cell)})
            text = _("What does “%(value)s” in column “%(column)s” mean?")
            values = {"value": shorten(cell), "column": self.layout.heading(column.name)}
            options = [(choice, str(label)) for choice, label in column.choices.items()]
            meaning = self.report.ask(key, text % values, options)
        if meaning not in column.choices:
            return UNSETTLED
        return meaning == "yes" if column.type == "yes-no" else meaning


def _text(column: Column, cell: Cell) -> str:
    text = f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    if not text.isprintable():
        if column.type != "paragraphs":
            text = " ".join(text.split())
        if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", text):
            raise BadCell(
                _("“%(value)s” holds a control character. Type it again.") % {"value": shorten(text)}
            )
    if SPREADSHEET_ERROR.fullmatch(text):
        raise BadCell(_("The cell holds a spreadsheet error."))
    if column.type == "code" and re.fullmatch(r"\d[.,]\d+E\+\d\d", text):
        message = _(
            "A spreadsheet has shortened this to “%(value)s”. Format the column as text and enter it again."
        )
        raise BadCell(message % {"value": text})
    if len(text) > column.length:
        raise BadCell(_("The text is longer than %(limit)s characters.") % {"limit": column.length})
    return _stored_unit(text) if column.type == "unit" else text


def _stored_unit(text: str) -> str:
    return known_unit(text) or in_latin_letters(text)
