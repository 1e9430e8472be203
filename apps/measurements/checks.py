"""What is wrong with a stream's records, and where."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.calculation import CaseError, assess
from apps.calculation.faults import Fault, Location
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.core.findings import fault_text
from apps.measurements.entries import Entry, Instruments, case_of
from apps.measurements.models import Measurement

MOST_ROWS = 100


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


def row_problems(measurement: Measurement, registered: Container[str]) -> Iterator[Problem]:
    """The rules that the records add to the case format's."""
    if measurement.stream.is_source and not measurement.is_formula:
        yield Problem((), _("A measured source is described by a formula."))
    logged = [index for index, row in enumerate(measurement.lines) if row.get("from_log")]
    for index in logged[1:]:
        yield Problem(("lines", index), _("The delivery log can be counted only once."))
    for section in measurement.sections:
        rows = getattr(measurement, section)
        if len(rows) > MOST_ROWS:
            yield Problem(
                (section,), _("There are too many rows. The limit is %(limit)s.") % {"limit": MOST_ROWS}
            )
            return
        yield from unregistered(section, rows, registered)
        for index, row in enumerate(rows):
            if section == "lines" and row.get("uncertainty"):
                yield Problem((section, index, "instrument"), _("Choose an instrument of this installation."))
            has_reason = (row.get("independence_reason") or "").strip()
            if section != "stocks" and row.get("correlated") is False and not has_reason:
                message = _(
                    "Say why the readings are independent. Without a reason they count as correlated."
                )
                yield Problem((section, index, "independence_reason"), message)


def unregistered(section: str, rows: Sequence[Document], registered: Container[str]) -> Iterator[Problem]:
    for index, row in enumerate(rows):
        if row.get("instrument") and row["instrument"] not in registered:
            yield Problem((section, index, "instrument"), _("Choose an instrument of this installation."))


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
