"""What the preview page shows of a plan, as the JSON that a job stores."""

import datetime
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from apps.core.canonical import Document
from apps.core.formatting import format_date, format_number
from apps.core.vocabulary import unit_sign
from apps.imports.reading import SCHEMAS
from apps.imports.reading.cells import column_letter
from apps.imports.reading.report import shorten
from apps.imports.reading.schemas import Column
from apps.imports.targets.plan import Plan

ROWS_SHOWN = 20


def describe(kind: str, plan: Plan) -> Document:
    table, report, layout = plan.table, plan.table.report, plan.table.layout
    records = table.records[:ROWS_SHOWN]
    columns = [c for c in SCHEMAS[kind].columns if any(r.values.get(c.name) is not None for r in records)]
    first = layout.rows[0][1] if layout.rows else [""] * len(layout.headings)
    return {
        "ready": report.clean,
        "added": plan.added,
        "updated": plan.updated,
        "skipped": plan.skipped,
        "problems": [asdict(problem) for problem in sorted(report.problems, key=lambda p: p.row or 0)],
        "problem_count": report.problem_count,
        "questions": [asdict(question) for question in report.questions],
        "answered": [asdict(question) for question in report.answered],
        "notes": report.notes,
        "file_columns": [
            (column_letter(i), f"{column_letter(i)}: {shorten(heading or first[i], 40)}")
            for i, heading in enumerate(layout.headings)
        ],
        "matched": {name: column_letter(position) for name, position in layout.positions.items()},
        "row_count": len(table.records),
        "headings": [{"text": str(column.label), "figure": column.numeric} for column in columns],
        "rows": [
            {
                "number": record.row,
                "skipped": record.row in plan.skipped_rows,
                "cells": [
                    {"text": _shown(c, record.values.get(c.name)), "figure": c.numeric} for c in columns
                ],
            }
            for record in records
        ],
    }


def _shown(column: Column, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if isinstance(value, Decimal):
        return format_number(float(value), 10)
    if isinstance(value, datetime.date):
        return format_date(value)
    if column.choices:
        return str(column.choices.get(value, value))
    return unit_sign(value) if column.type == "unit" else str(value)
