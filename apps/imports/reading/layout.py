"""Finds the table in a sheet: its header, what each column holds, and which rows are data."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from . import limits
from .cells import BadCell, Cell, Row, Sheet, column_letter, fold
from .dates import is_date
from .numbers import is_number, parse_number
from .report import Report, Unreadable, shorten
from .schemas import Column, Schema
from .vocabulary import TOTALS, known_unit, squeeze

UNUSED = "-"
ROWS_NAMED = 10


@dataclass
class Layout:
    headings: list[str]
    positions: dict[str, int]  # By the name of the schema's column.
    units: dict[int, str]  # What a heading, or a row of units, says of the column at that position.
    rows: list[Row]  # Each is as wide as the headings.

    def heading(self, name: str) -> str:
        if name not in self.positions:
            return name
        return shorten(self.headings[self.positions[name]]) or column_letter(self.positions[name])


def choose_sheet(sheets: list[Sheet], schema: Schema, report: Report) -> Sheet:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise Unreadable(_("The file is empty."))
    if len(sheets) == 1:
        return sheets[0]
    fitting = [sheet for sheet in sheets if _best_header(sheet, schema)[0] > 2]
    if len(fitting) == 1 and not report.answer("sheet"):
        report.note(_("Only the sheet “%(sheet)s” was read.") % {"sheet": fitting[0].name})
        return fitting[0]
    options = [(sheet.name, sheet.name) for sheet in sheets]
    name = report.ask("sheet", _("The workbook has several sheets. Which one is to be imported?"), options)
    if name is None:
        raise Unreadable
    return next(sheet for sheet in sheets if sheet.name == name)


def _best_header(sheet: Sheet, schema: Schema) -> tuple[int, int]:
    known = [schema.names_known(cells) for _number, cells in sheet.rows[: limits.HEADER_SEARCH_ROWS]]
    return max(known), known.index(max(known))


def find_layout(sheet: Sheet, schema: Schema, report: Report) -> Layout:
    known, index = _best_header(sheet, schema)
    if known < 2:
        filled = [
            sum(cell != "" for cell in cells) for _number, cells in sheet.rows[: limits.HEADER_SEARCH_ROWS]
        ]
        index = next(i for i, count in enumerate(filled) if count > max(filled) / 2)
    header = sheet.rows[index][1]
    if known < 2 and any(is_date(cell) or is_number(cell) for cell in header):
        header, body = [""] * max(len(cells) for _number, cells in sheet.rows), sheet.rows[index:]
    else:
        body = sheet.rows[index + 1 :]
    for number, cells in sheet.rows[:index]:
        if sum(cell != "" for cell in cells) > max(4, len(header) * 0.7) and any(map(is_date, cells)):
            report.problem(_("This row looks like data, but stands above the column names."), number)
    if sheet.delimiter in (",", ";"):
        _check_widths(body, len(header), sheet.delimiter, report)
    headings = [" ".join(str(cell).split()) for cell in header]
    units = {i: unit for i, heading in enumerate(headings) if (unit := _unit_in(heading))}
    padding: list[Cell] = [""] * len(header)
    rows = [
        (n, cells if len(cells) == len(header) else (cells + padding)[: len(header)]) for n, cells in body
    ]
    layout = Layout(headings, _positions(headings, schema, report), units, rows)
    _drop_other_rows(layout, header, schema, report)
    return layout


def _check_widths(rows: list[Row], width: int, delimiter: str, report: Report) -> None:
    """An unquoted decimal comma splits a number in two and shifts every cell after it."""
    usual = min((len(cells) for _number, cells in rows if len(cells) >= width), default=width)
    for number, cells in rows:
        if any(cells[width:]) or len(cells) > usual:
            message = _(
                "The row has more cells than the header. Put values that contain “%(delimiter)s” in "
                "quotation marks."
            )
            report.problem(message % {"delimiter": delimiter}, number)


def _unit_in(heading: str) -> str:
    if "pct" in fold(heading).split():
        return "%"
    parts = re.findall(r"[(\[]([^()\[\]]*)[)\]]|,([^,]*)$", heading)
    return next((unit for part in parts if (unit := known_unit("".join(part)))), "")


def _positions(headings: list[str], schema: Schema, report: Report) -> dict[str, int]:
    chosen = {
        c.name: _chosen(c, headings, report) for c in schema.columns if report.answers.get(f"column.{c.name}")
    }
    positions = {name: position for name, position in chosen.items() if position is not None}
    if len(set(positions.values())) < len(positions):
        report.problem(_("One column of the file was chosen for two different things."))
    matched = [schema.column_for(heading) for heading in headings]
    for column in schema.columns:
        if column.name in chosen:
            continue
        found = [i for i, match in enumerate(matched) if match is column and i not in positions.values()]
        found = [i for i in found if squeeze(headings[i]) == squeeze(column.name)] or found
        if len(found) == 1:
            positions[column.name] = found[0]
        elif found:
            report.ask(
                f"column.{column.name}",
                _("More than one column could hold “%(column)s”. Which is it?") % {"column": column.label},
                [(column_letter(i), f"{column_letter(i)}: {shorten(headings[i])}") for i in found],
            )
    unused = [
        shorten(heading) for i, heading in enumerate(headings) if heading and i not in positions.values()
    ]
    if unused:
        report.note(_("Columns that are not imported: %(columns)s.") % {"columns": ", ".join(unused)})
    return positions


def _chosen(column: Column, headings: list[str], report: Report) -> int | None:
    answer = report.answers[f"column.{column.name}"]
    for names in ([column_letter(i) for i in range(len(headings))], headings):
        if answer in names:
            return names.index(answer)
    if answer != UNUSED:
        report.problem(_("The file has no column “%(column)s”.") % {"column": shorten(answer)})
    return None


def _drop_other_rows(layout: Layout, header: list[Cell], schema: Schema, report: Report) -> None:
    """Take out a row of units, repeated headers and totals, and say that this was done."""
    numeric = {layout.positions[c.name] for c in schema.columns if c.numeric and c.name in layout.positions}
    # A row of data has something in these; a row of totals has at most its label.
    telling = [layout.positions[c.name] for c in schema.columns if c.required and c.name in layout.positions]
    telling = [position for position in telling if position not in numeric]
    if not layout.rows or len(telling) < 2:
        return
    skipped = set()
    number, first = layout.rows[0]
    if _is_units_row(first, telling):
        layout.units.update({i: unit for i, cell in enumerate(first) if (unit := known_unit(cell))})
        skipped.add(number)
    for number, cells in layout.rows:
        if cells == header:
            skipped.add(number)
        elif any(cells[i] == "" for i in telling):
            imported = [cells[i] for i in layout.positions.values()]
            if _is_total(cells) or _is_total(imported):
                skipped.add(number)
    rows = [row for row in layout.rows if row[0] not in skipped]
    if len(rows) > 2 and _is_bare_sum(rows, numeric):
        skipped.add(rows.pop()[0])
    layout.rows = rows
    if skipped:
        listed = ", ".join(map(str, sorted(skipped)[:ROWS_NAMED])) + (
            ", …" if len(skipped) > ROWS_NAMED else ""
        )
        note = _("Rows of totals, units or column names were left out: %(rows)s.")
        report.note(note % {"rows": listed})


def _is_units_row(cells: list[Cell], telling: list[int]) -> bool:
    if any(is_number(cell) or is_date(cell) for cell in cells):
        return False
    return all(
        re.fullmatch(r"[-–]?|[(\[].*[)\]]|([dmyvkpr]{1,4}[./-]?){3}", str(cells[i]), re.I) for i in telling
    )


def _is_total(cells: list[Cell]) -> bool:
    """One label with figures, so that a delivery from a supplier called Total is not mistaken for it."""
    labels = [cell for cell in cells if cell != "" and not is_number(cell) and not known_unit(cell)]
    return len(labels) == 1 and any(word in TOTALS for word in fold(labels[0]).split())


def _is_bare_sum(rows: list[Row], numeric: set[int]) -> bool:
    filled = [i for i, cell in enumerate(rows[-1][1]) if cell != "" and not known_unit(cell)]
    if not filled or not set(filled) <= numeric:
        return False
    try:
        numbers = [parse_number(cells[filled[0]]) for _number, cells in rows if cells[filled[0]] != ""]
    except BadCell:
        return False
    for sign in ("point", "comma"):
        *parts, total = (number.value(sign) or Decimal(0) for number in numbers)
        if abs(sum(parts) - total) <= abs(total) / 10**9:
            return True
    return False
