import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.imports.reading import Record, Table, limits


@dataclass
class Plan:
    """What an import would do. It counts records, which for calibrations may span several rows."""

    table: Table
    save: Callable[[User], None] = lambda by: None
    added: int = 0
    updated: int = 0
    skipped: int = 0
    skipped_rows: set[int] = field(default_factory=set)

    def skip(self, *rows: Record) -> None:
        """These rows are one record that the installation already has."""
        self.skipped += 1
        self.skipped_rows.update(record.row for record in rows)


def same(value: Any, stored: Any) -> bool:
    """Numbers are compared to the digits that a spreadsheet keeps."""
    if isinstance(value, Decimal | float) and stored is not None:
        return math.isclose(value, stored, rel_tol=1e-13)
    return value == stored


def check_count(table: Table, count: int) -> bool:
    """Instruments and calibrations are saved one by one, each with its own audit event."""
    if count > limits.NEW_RECORDS:
        message = _("One import takes at most %(limit)s instruments or calibrations. Split the file.")
        table.report.problem(message % {"limit": limits.NEW_RECORDS})
    return count <= limits.NEW_RECORDS
