"""Writing tables from the top down, where a cell is a formula only if it is declared as one."""

import re
from dataclasses import dataclass
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname

from apps.core.errors import Text

LONGEST_NAME = 31
_HEADING = {"bold": True, "text_wrap": True, "bg_color": "#e8ecef", "bottom": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": "#12293d"},
    "section": {"bold": True, "font_size": 12, "font_color": "#0b665f"},
    "note": {"font_color": "#52616e"},
    "first heading": _HEADING,
    "heading": {**_HEADING, "align": "right"},
    "word": {"align": "right"},
    "input": {"font_color": "#1b538f", "bg_color": "#fdf6e3"},
    "answer": {"bold": True, "align": "right"},
}


@dataclass(frozen=True)
class Formula:
    """Never holds users' text. `#` stands for the number of the cell's own row."""

    text: str
    style: str = ""


@dataclass(frozen=True)
class Input:
    """A figure that the formulas follow when the reader changes it."""

    value: float


Cell = Formula | Input | float | Any


class Book:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}

    def add_sheet(self, title: Text) -> "Sheet":
        # The number keeps names apart. Only letters and digits follow, as the name stands in formulas.
        words = re.findall(r"[^\W_]+", re.sub(r"[^\x00-\uffff]", " ", str(title)))
        name = " ".join([str(len(self._workbook.worksheets()) + 1), *words])[:LONGEST_NAME].rstrip()
        return Sheet(self._workbook.add_worksheet(name), self._styles, title)


class Sheet:
    def __init__(self, worksheet: Any, styles: dict[str, Any], title: Text) -> None:
        self._worksheet, self._styles = worksheet, styles
        self.next_row = 1
        self._in_table = False
        worksheet.set_column(0, 0, 42)
        worksheet.set_column(1, 120, 17)
        worksheet.hide_gridlines(2)
        worksheet.set_landscape()
        worksheet.set_paper(9)
        worksheet.fit_to_pages(1, 0)
        self.add(title, style="title")

    def reference(self, cells: str) -> str:
        """How another sheet names these cells."""
        return f"{quote_sheetname(self._worksheet.name)}!{cells}"

    def note(self, text: Text) -> None:
        self.add(text, style="note")

    def start_table(self, title: Text, *headings: Text, note: Text = "") -> None:
        self.next_row += 1
        self._in_table = True
        self.add(title, style="section")
        if note:
            self.note(note)
        self._worksheet.set_row(self.next_row - 1, 46)
        self.put(self.add(*headings, style="heading"), headings[0], style="first heading")

    def add(self, *cells: Cell, style: str = "") -> int:
        """Returns the row's number."""
        self.put(self.next_row, *cells, style=style)
        self.next_row += 1
        return self.next_row - 1

    def put(self, row: int, *cells: Cell, style: str = "") -> None:
        for column, cell in enumerate(cells):
            at = (row - 1, column)
            if isinstance(cell, Formula):
                # With no stored result, whatever a spreadsheet shows is its own arithmetic.
                text = cell.text.replace("#", str(row))
                self._worksheet.write_formula(*at, f"={text}", self._styles.get(cell.style), "")
            elif isinstance(cell, Input):
                self._worksheet.write_number(*at, cell.value, self._styles["input"])
            elif isinstance(cell, int | float):
                self._worksheet.write_number(*at, cell, self._styles.get(style))
            elif cell is not None:
                look = style or ("word" if column and self._in_table else "")
                self._worksheet.write_string(*at, _as_text(str(cell)), self._styles.get(look))


def _as_text(text: str) -> str:
    # XlsxWriter takes a string between these tags for ready-made XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
