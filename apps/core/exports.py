"""Lists as CSV or XLSX files in which users' text can never run as a formula."""

import csv
import datetime
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import xlsxwriter
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from apps.core.formatting import decimal_sign
from apps.core.numbers import spell_for_input

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# An apostrophe is escaped too, so that a reader can always strip exactly one.
_ESCAPED_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")

Rows = Iterable[Sequence[Any]]


def table_response(name: str, header: Sequence[Any], rows: Rows, file_format: str | None) -> HttpResponse:
    """`rows` hold text, numbers, dates, booleans or None; `file_format` is "csv" or "xlsx"."""
    file_format = file_format or "csv"
    if file_format == "csv":
        return download(f"{name}.csv", write_csv(header, rows), "text/csv; charset=utf-8")
    if file_format == "xlsx":
        return download(f"{name}.xlsx", write_xlsx(header, rows), XLSX_TYPE)
    raise Http404


def download(filename: str, content: bytes, content_type: str) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, " ".join(filename.split())) or ""
    response["Cache-Control"] = "private, no-store"
    return response


def write_csv(header: Sequence[Any], rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return text.getvalue().encode("utf-8-sig")


def unescape_csv_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_ESCAPED_STARTS) else cell


def write_xlsx(header: Sequence[Any], rows: Rows) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as workbook:
        sheet = workbook.add_worksheet()
        bold, day = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "yyyy-mm-dd"})
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(header):
            sheet.set_column(column, column, max(14, len(str(heading)) + 2))
            sheet.write_string(0, column, str(heading), bold)
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row):
                if isinstance(value, datetime.date):
                    sheet.write_datetime(number, column, value, day)
                elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
                    sheet.write_number(number, column, value)
                elif text := _text(value):
                    sheet.write_string(number, column, xlsx_text(text))
    return content.getvalue()


def xlsx_text(text: str) -> str:
    """XlsxWriter takes text between <r> and </r> for XML of its own."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _csv_cell(value: Any) -> str:
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return spell_for_input(float(value)).replace(decimal_sign(), ".")
    text = _text(value)
    return f"'{text}" if text.startswith(_ESCAPED_STARTS) else text


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)
