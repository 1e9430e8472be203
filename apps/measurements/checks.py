"""What is wrong with a stream's records, and where."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.calculation import CaseError, assess, units
from apps.calculation.faults import Fault, Location
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.core.findings import fault_text
from apps.core.vocabulary import unit_sign
from apps.measurements.entries import Entry, Instruments, case_of
from apps.measurements.models import Measurement

MOST_ROWS = 100
ROW_ID = re.compile(r"[\w:.-]{1,100}")
# Wider than any inhabited place, and narrow enough to catch kPa entered for bar.
_AIR_PRESSURE_KPA = (50, 120)


@dataclass(frozen=True)
class Problem:
    """`place` is a path in the record, such as ("lines", 2, "amount"); empty for the whole."""

    place: Location
    message: str


class Invalid(Refused):
    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(dict.fromkeys(problem.message for problem in problems)))
        self.problems = problems


def calculate(entry: Entry, instruments: Instruments) -> Documents | None:
    """The stream's case and result; None while it has gaps. Raises Invalid for anything worse than a gap."""
    if entry.measurement is None:
        return None
    case = case_of(entry.stream.installation, [entry], instruments)
    try:
        result = assess(case)
    except CaseError as error:
        problems = [_problem(fault, entry, case) for fault in error.faults if not _is_gap(fault, entry)]
        if problems:
            raise Invalid(problems) from error
        return None
    return None if entry.gaps else Documents(case, result)


def measurement_problems(measurement: Measurement, registered: Container[str]) -> Iterator[Problem]:
    """The rules that the records add to the case format's."""
    if measurement.stream.is_source and not measurement.is_formula:
        yield Problem((), _("A measured source is described by a formula."))
    for section in measurement.sections:
        yield from row_problems(section, getattr(measurement, section), registered)


def row_problems(section: str, rows: Sequence[Document], registered: Container[str]) -> Iterator[Problem]:
    if len(rows) > MOST_ROWS:
        yield Problem(
            (section,), _("There are too many rows. The limit is %(limit)s.") % {"limit": MOST_ROWS}
        )
        return
    for index, row in enumerate(rows):
        for name, message in _faults_of(section, row, registered):
            yield Problem((section, index, name), message)
    for index in [index for index, row in enumerate(rows) if row.get("from_log")][1:]:
        yield Problem((section, index), _("The delivery log can be counted only once."))


def lacks_reason(section: str, row: Document) -> bool:
    """A stock's two readings are independent by default. Any other row's only for a reason."""
    has_reason = (row.get("independence_reason") or "").strip()
    return section != "stocks" and row.get("correlated") is False and not has_reason


def _faults_of(section: str, row: Document, registered: Container[str]) -> Iterator[tuple[str, str]]:
    if section != "correlations" and not ROW_ID.fullmatch(str(row.get("id") or "")):
        yield "id", _("An id consists of letters, digits, - and _.")
    stated = row.get("uncertainty") or []
    is_foreign = row.get("instrument") and row["instrument"] not in registered
    if is_foreign or (stated and section in ("lines", "stocks")):
        yield "instrument", _("Choose an instrument of this installation.")
    elif len(stated) > 1 or any(set(item) - {"name", "pct", "absolute"} for item in stated):
        yield (
            "uncertainty",
            _("State one expanded uncertainty, or register an instrument with a full assessment."),
        )
    if lacks_reason(section, row):
        yield "independence_reason", _("Say why the readings are independent, or untick the box.")
    if row.get("ambient") and row.get("unit") in units.KILOPASCALS:
        lowest, highest = _AIR_PRESSURE_KPA
        if not lowest <= row["ambient"] * units.KILOPASCALS[row["unit"]] <= highest:
            yield (
                "ambient",
                _("This is no air pressure in %(unit)s.")
                % {"unit": unit_sign(units.absolute_unit(row["unit"]))},
            )


def _place(fault: Fault, entry: Entry) -> Location:
    match fault.location[2:]:
        case ("measurement", "lines", int(index), *rest):
            return ("lines", entry.lines[index][0], *rest)
        case ("measurement", *rest):
            return tuple(rest)
    return fault.location[2:]


def _is_gap(fault: Fault, entry: Entry) -> bool:
    if not entry.gaps:
        return False
    if fault.code in ("required", "empty", "exactly-one"):
        return any(gap[:2] == _place(fault, entry)[:2] for gap in entry.gaps)
    return fault.code == "balance-not-positive"


def _problem(fault: Fault, entry: Entry, case: Document) -> Problem:
    if fault.location[:1] == ("instruments",):
        instrument = case["instruments"][fault.location[1]]
        return Problem((), f"{instrument.get('name') or instrument['id']}: {fault_text(fault)}")
    return Problem(_place(fault, entry), fault_text(fault))
