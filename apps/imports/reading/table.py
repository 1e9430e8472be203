"""A file's bytes to checked rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from . import limits
from .delimited import read_delimited
from .layout import Layout, choose_sheet, find_layout
from .numbers import Number
from .report import Report, Unreadable
from .schemas import SCHEMAS, UNCERTAINTIES, Schema, Values
from .values import UNSETTLED, ColumnReader
from .workbooks import is_workbook, read_workbook

RELATIVE, ABSOLUTE = UNCERTAINTIES


class Record(NamedTuple):
    row: int
    values: Values


@dataclass
class Table:
    """`records` holds the rows that could be read. They may be used only while `report.clean`."""

    report: Report
    layout: Layout = field(default_factory=lambda: Layout([], {}, {}, []))
    records: list[Record] = field(default_factory=list)

    def problem(self, message: str, record: Record, column: str) -> None:
        self.report.problem(message, record.row, self.layout.heading(column))


def read_table(kind: str, data: bytes, answers: Mapping[str, str] | None = None) -> Table:
    """Read a table of instruments, calibrations or deliveries. `answers` are keyed like the questions."""
    schema, table = SCHEMAS[kind], Table(Report(answers or {}))
    try:
        _read(table, schema, data)
    except Unreadable as error:
        table.report.stop(error)
    table.report.problems.sort(key=lambda problem: problem.row or 0)
    return table


def _read(table: Table, schema: Schema, data: bytes) -> None:
    report = table.report
    if len(data) > limits.FILE_BYTES:
        raise Unreadable(
            _("The file is larger than %(limit)s MB.") % {"limit": limits.FILE_BYTES // limits.MEGABYTE}
        )
    sheets = read_workbook(data) if is_workbook(data) else [read_delimited(data, report, schema.names_known)]
    layout = table.layout = find_layout(choose_sheet(sheets, schema, report), schema, report)
    _check_columns(layout, schema, report)
    if not layout.rows:
        raise Unreadable(_("The table has column names but no rows."))
    reader = ColumnReader(layout, schema, report)
    values = reader.read()
    if RELATIVE in values:
        _settle_uncertainty(values, reader.numbers[RELATIVE], layout, report)
    names = [column.name for column in schema.columns if column.name in values or not column.extra]
    columns = [values.get(name) or [None] * len(layout.rows) for name in names]
    for (number, _cells), row in zip(layout.rows, zip(*columns, strict=True), strict=True):
        if not any(value is UNSETTLED for value in row):
            record = Record(number, dict(zip(names, row, strict=True)))
            table.records.append(record)
            for name, message in schema.check(record.values) if schema.check else ():
                table.problem(message, record, name)


def _check_columns(layout: Layout, schema: Schema, report: Report) -> None:
    missing = [
        column
        for column in schema.columns
        if column.required_among(layout.positions) and column.name not in layout.positions
    ]
    asked = {question.key for question in report.questions}
    for column in missing:
        if f"column.{column.name}" not in asked:
            message = _("No column was found for “%(label)s”. Choose one, or add one named “%(name)s”.")
            report.problem(message % {"label": column.label, "name": column.name})
    if missing:
        raise Unreadable


def _settle_uncertainty(
    values: dict[str, list[Any]], numbers: list[Any], layout: Layout, report: Report
) -> None:
    """Certificates give an uncertainty either way, so a column that does not say "%" is asked about."""
    bare = [i for i, number in enumerate(numbers) if isinstance(number, Number) and not number.unit]
    if not bare or layout.positions[RELATIVE] in layout.units:
        return
    answer = report.ask(
        "uncertainty",
        _("The column “%(column)s” names no unit. What are its uncertainties given in?")
        % {"column": layout.heading(RELATIVE)},
        [("percent", _("Per cent of the reference value")), ("absolute", _("The unit of the reading"))],
    )
    if answer != "percent":
        absolute = values.setdefault(ABSOLUTE, [None] * len(layout.rows))
        for index in bare:
            absolute[index], values[RELATIVE][index] = values[RELATIVE][index] if answer else UNSETTLED, None
