"""A streaming pass over a workbook's XML, ahead of calamine.

Calamine gives values without their formats, so 1.5 % would arrive as 0.015, 004417 as 4417 and #DIV/0! as an
empty cell. It also allocates a sheet's whole rectangle, so the extent has to be known to be safe beforehand.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from django.utils.translation import gettext as _

from .delimited import check_extent
from .report import Unreadable

PERCENT = -1
ERROR = -2
Style = int  # PERCENT, ERROR, the number of digits that zeros pad to, or 0 for nothing of note.
Styles = dict[tuple[int, int], Style]  # By row and column, from 0.
Attributes = dict[str, str]


def style_of(number_format: str) -> Style:
    active = re.sub(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].', "", number_format).partition(";")[0]
    if "%" in active:
        return PERCENT
    return len(active) if re.fullmatch("00+", active) else 0


def refuse_entities(*_declaration: object) -> None:
    raise Unreadable(_("The file declares XML entities, which are not accepted."))


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _scan(archive: zipfile.ZipFile, member: str, start: Callable[[str, Attributes], None]) -> None:
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = start
    with archive.open(member) as stream:
        while chunk := stream.read(1 << 22):
            parser.Parse(chunk)
    parser.Parse(b"", True)


def _elements(archive: zipfile.ZipFile, member: str, *names: str) -> list[tuple[str, Attributes]]:
    found = []

    def start(name: str, attributes: Attributes) -> None:
        if _local(name) in names:
            found.append((_local(name), {_local(key): value for key, value in attributes.items()}))
            check_extent(len(found), 0, 0)

    if member in archive.namelist():
        _scan(archive, member, start)
    return found


def xlsx_styles(archive: zipfile.ZipFile) -> dict[str, Styles]:
    """The styles of each visible sheet, by its name."""
    codes = {"9": "0%", "10": "0.00%"}
    styles: list[Style] = []
    section = ""
    for name, item in _elements(archive, "xl/styles.xml", "numFmt", "xf", "cellXfs", "cellStyleXfs", "dxfs"):
        if name == "numFmt" and not section:
            codes[item["numFmtId"]] = item["formatCode"]
        elif name == "xf" and section == "cellXfs":
            styles.append(style_of(codes.get(item.get("numFmtId", ""), "")))
        elif name not in ("xf", "numFmt"):
            section = name
    noted = {str(index): style for index, style in enumerate(styles) if style}
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {link["Id"]: posixpath.join("/xl", link["Target"]).lstrip("/") for _name, link in links}
    sheets: dict[str, Styles] = {}
    cells = 0
    for _name, sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        if sheet.get("state", "visible") == "visible" and "chartsheets/" not in targets[sheet["id"]]:
            scan = _XlsxSheet(noted, cells)
            _scan(archive, targets[sheet["id"]], scan.start)
            sheets[sheet["name"]] = scan.styles
            cells += scan.height * scan.width
    return sheets


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[:-5:-1])) - 1


class _XlsxSheet:
    def __init__(self, noted: dict[str, Style], cells_before: int) -> None:
        self.noted, self.cells_before = noted, cells_before
        self.styles: Styles = {}
        self.row = self.column = -1
        self.height = self.width = self.style = 0

    def start(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        if name == "c":
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self.row, self.column = int(place[len(letters) :]) - 1, _column_index(letters)
            else:
                self.column += 1
            self.style = ERROR if attributes.get("t") == "e" else self.noted.get(attributes.get("s", "0"), 0)
        elif name in ("v", "is"):
            if self.style:
                self.styles[self.row, self.column] = self.style
            if self.row >= self.height or self.column >= self.width:
                self.height, self.width = max(self.height, self.row + 1), max(self.width, self.column + 1)
                check_extent(self.height, self.width, self.cells_before + self.height * self.width)
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1


def ods_styles(archive: zipfile.ZipFile) -> dict[str, Styles]:
    scan = _OdsBook()
    for member in ("styles.xml", "content.xml"):
        if member in archive.namelist():
            _scan(archive, member, scan.start)
    return scan.sheets


class _OdsBook:
    def __init__(self) -> None:
        self.sheets: dict[str, Styles] = {}
        self.styles: Styles = {}
        self.digits: dict[str, int] = {}  # By the name of a number format, or of a cell style that uses one.
        self.number_format = ""
        self.column_styles: list[str] = []
        self.row = self.repeats = self.column = self.width = self.cells = self.cells_before = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if name in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif name == "table:table-row":
            self.row += self.repeats
            self.repeats, self.column = _count(attributes, "table:number-rows-repeated"), 0
        elif name == "table:table-column":
            repeats = min(_count(attributes, "table:number-columns-repeated"), 1024 - len(self.column_styles))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
        elif name == "table:table":
            self.styles = self.sheets[attributes.get("table:name", "")] = {}
            self.column_styles, self.cells_before = [], self.cells
            self.row = self.repeats = self.width = 0
        elif name == "text:s":
            self.cells_before += _count(attributes, "text:c") // 16  # Repeated spaces unpack too.
            check_extent(0, 0, self.cells_before)
        elif name.startswith("number:") and name.endswith("-style"):
            self.number_format = attributes.get("style:name", "")
        elif name == "number:number":
            self.digits[self.number_format] = int(attributes.get("number:min-integer-digits", 0))
        elif name == "style:style":
            inherited = attributes.get("style:data-style-name") or attributes.get(
                "style:parent-style-name", ""
            )
            self.digits[attributes.get("style:name", "")] = self.digits.get(inherited, 0)

    def _cell(self, attributes: Attributes) -> None:
        first = self.column
        self.column += _count(attributes, "table:number-columns-repeated")
        if not any(key.startswith("office:") or key == "table:formula" for key in attributes):
            return
        self.width = max(self.width, self.column)
        height = self.row + self.repeats
        self.cells = self.cells_before + height * self.width
        check_extent(height, self.width, self.cells)
        for column in range(first, self.column):
            if style := self._style(attributes, column):
                self.styles.update({(row, column): style for row in range(self.row, height)})

    def _style(self, attributes: Attributes, column: int) -> Style:
        if attributes.get("calcext:value-type") == "error":
            return ERROR
        if attributes.get("office:value-type") == "percentage":
            return PERCENT
        default = self.column_styles[column] if column < len(self.column_styles) else ""
        digits = self.digits.get(attributes.get("table:style-name", default), 0)
        return digits if 1 < digits < 100 else 0


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(name, 1)))
