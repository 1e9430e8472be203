"""XLSX, ODS and XLS files to sheets, whose cells mean what the spreadsheet shows."""

import datetime
import io
import math
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from xml.parsers import expat

import xlrd
from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from . import formats, limits
from .cells import Cell, Padded, Percent, PercentText, Row, Sheet, exact
from .delimited import check_extent
from .encoding import tidy
from .report import Unreadable

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
ERROR_TEXT = "#ERROR!"
DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, CalamineError, EOFError, OSError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible sheets. The format is told by the content, since file names often mislead."""
    try:
        return list(_zipped(data) if data.startswith(ZIP) else _binary(data))
    except (*DAMAGE, LookupError, ValueError, OverflowError, RuntimeError):
        raise _damaged() from None


def _damaged() -> Unreadable:
    return Unreadable(
        _("The file is damaged, has a password or is not a spreadsheet. Save it again as XLSX, ODS or CSV.")
    )


def _zipped(data: bytes) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_archive(archive)
        if "xl/workbook.xml" in archive.namelist():
            styles = formats.xlsx_styles(archive)
        elif "content.xml" in archive.namelist():
            styles = formats.ods_styles(archive)
        else:
            raise _damaged()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.name in styles:
            values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            yield Sheet(sheet.name, list(_rows(values, styles[sheet.name])))


def _check_archive(archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    too_large = Unreadable(
        _("The file unpacks to more than %(limit)s MB. Split it, or save the table as CSV.")
        % {"limit": limits.UNPACKED_BYTES // limits.MEGABYTE}
    )
    if len(members) > limits.ARCHIVE_MEMBERS or sum(m.file_size for m in members) > limits.UNPACKED_BYTES:
        raise too_large
    if len({member.filename.lower() for member in members}) < len(members):
        raise _damaged()
    for member in members:
        # Stated sizes can lie. Allowed one byte more, zipfile fails its checksum on a member that is longer.
        member.file_size += 1
        with archive.open(member) as stream:
            start = stream.read(1 << 16)
            if b"<!ENTITY" in start.replace(b"\x00", b""):
                formats.refuse_entities()
            size = len(start) + sum(map(len, iter(lambda: stream.read(1 << 20), b"")))
        member.file_size -= 1
        if size != member.file_size:
            raise _damaged()


def _binary(data: bytes) -> Iterator[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception:  # xlrd meets damage with whatever error its parser happens on.
        raise _damaged() from None
    noted = [formats.style_of(book.format_map[style.format_key].format_str or "") for style in book.xf_list]
    for sheet in book.sheets():
        if sheet.visibility:
            continue
        values: list[list[object]] = []
        styles: formats.Styles = {}
        count = 0
        for row in range(sheet.nrows):
            cells = sheet.row(row)
            while cells and cells[-1].value == "":
                cells.pop()
            count += len(cells)
            check_extent(row, len(cells), count)
            values.append([_binary_value(cell, book.datemode) for cell in cells])
            styles.update({(row, i): noted[c.xf_index] for i, c in enumerate(cells) if noted[c.xf_index]})
        yield Sheet(sheet.name, list(_rows(values, styles)))


def _binary_value(cell: xlrd.sheet.Cell, date_mode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return ERROR_TEXT if cell.ctype == xlrd.XL_CELL_ERROR else cell.value


def _rows(values: Iterable[Iterable[object]], styles: formats.Styles) -> Iterator[Row]:
    for row, line in enumerate(values):
        cells = [_cell(value, styles.get((row, column), 0)) for column, value in enumerate(line)]
        if any(cell != "" for cell in cells):
            yield row + 1, cells


def _cell(value: object, style: formats.Style) -> Cell:
    if style == formats.ERROR:
        return ERROR_TEXT
    if isinstance(value, str):
        return PercentText(tidy(value)) if style == formats.PERCENT and value.strip() else tidy(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        if not math.isfinite(value):
            return ERROR_TEXT
        if style == formats.PERCENT:
            return Percent(exact(value * 100))
        return Padded(exact(value), style) if style and value == int(value) else exact(value)
    if isinstance(value, datetime.datetime):
        return value.date()
    return value if isinstance(value, datetime.date) else str(value)
