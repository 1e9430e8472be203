"""CSV files and pasted cells to a sheet."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from apps.core.exports import unescape_csv_text

from . import limits
from .cells import Cell, Row, Sheet
from .encoding import decode, tidy
from .report import Report, Unreadable

DELIMITERS = "\t;,|"


def read_delimited(data: bytes, report: Report, names_known: Callable[[list[Cell]], int]) -> Sheet:
    """The delimiter is the one under which a row has the most known column names, or else the most cells."""
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise Unreadable(_("This file is not a table. Use CSV, XLSX, XLS or ODS."))
    text = decode(data, report)
    if text.lstrip().startswith("<"):
        raise Unreadable(_("This file is XML or HTML, not a table. Save it as CSV or XLSX."))

    def merit(delimiter: str) -> tuple[int, int]:
        start = io.StringIO(text[:100_000], newline="")
        rows = list(islice(csv.reader(start, delimiter=delimiter), limits.HEADER_SEARCH_ROWS)) or [[]]
        known = max(names_known(list(row[: limits.COLUMNS])) for row in rows)
        return known if known > 1 else 0, sorted(map(len, rows))[len(rows) // 2]

    declared = re.match(r'"?sep=([\t;,|])"?\s', text)
    delimiter = declared[1] if declared else max(DELIMITERS, key=merit)
    try:
        rows = list(_rows(text, delimiter, quoted=True))
    except _BrokenQuotes as error:
        if delimiter != "\t":
            message = _(
                "A quotation mark here is not closed at the end of its cell, or the cell is far too long."
            )
            raise Unreadable(message, error.row) from None
        # Spreadsheets copy a name such as "Example" Ltd to the clipboard without escaping it.
        try:
            rows = list(_rows(text, delimiter, quoted=False))
        except _BrokenQuotes as second:
            raise Unreadable(_("A cell here is far too long."), second.row) from None
    return Sheet("", rows[1:] if declared else rows, delimiter)


class _BrokenQuotes(Exception):
    def __init__(self, row: int) -> None:
        self.row = row


def _rows(text: str, delimiter: str, *, quoted: bool) -> Iterator[Row]:
    # Strict, because an unclosed quotation mark would otherwise swallow every row after it.
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    number = count = 0
    try:
        for number, values in enumerate(reader, start=1):
            count += len(values)
            check_extent(number, len(values), count)
            cells: list[Cell] = [unescape_csv_text(tidy(value)) for value in values]
            if any(cells) and not (len(cells) == 1 and values[0].startswith("```")):
                yield number, cells
    except csv.Error:
        raise _BrokenQuotes(number + 1) from None


def check_extent(rows: int, columns: int, cells: int) -> None:
    if rows > limits.ROWS:
        raise Unreadable(_("The table has more than %(limit)s rows. Split it.") % {"limit": limits.ROWS})
    if columns > limits.COLUMNS:
        raise Unreadable(_("The table has more than %(limit)s columns.") % {"limit": limits.COLUMNS})
    if cells > limits.CELLS:
        raise Unreadable(_("The table has more than %(limit)s cells. Split it.") % {"limit": limits.CELLS})
