"""Step 2 of the four steps: each influence's specified range against its used range."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.core.vocabulary import Status
from apps.instruments.influences import (
    CONDITIONS,
    LOWER_LIMIT_ONLY,
    RANGES,
    Prompt,
    can_be_waived,
    prompts_for,
)
from apps.instruments.models import Instrument

MET, NOT_MET, OPEN, WAIVED = "met", "not-met", "open", "not-relevant"
STATUSES = {
    MET: Status(_("Met"), "good"),
    NOT_MET: Status(_("Not met"), "bad"),
    OPEN: Status(_("Not answered"), "warning"),
    WAIVED: Status(_("Not relevant"), "neutral"),
}


@dataclass(frozen=True)
class Answer:
    """One row. `code` is a prompt's; the operator's own influence has a `name` instead, and is a range."""

    code: str = ""
    name: str = ""
    unit: str = ""
    specified_min: float | None = None
    specified_max: float | None = None
    used_min: float | None = None
    used_max: float | None = None
    answer: str = ""
    note: str = ""

    @property
    def is_range(self) -> bool:
        return self.code not in CONDITIONS


def check_answer(row: Answer) -> None:
    if row.code not in (*RANGES, *CONDITIONS) and (row.code or not row.name):
        raise Refused(gettext("Name the influence."), field="name")
    if row.answer not in (("", WAIVED) if row.is_range else ("", MET, NOT_MET, WAIVED)):
        raise Refused(gettext("Choose one of the answers."), field="answer")
    for low, high, field in (
        (row.specified_min, row.specified_max, "specified_max"),
        (row.used_min, row.used_max, "used_max"),
    ):
        if low is not None and high is not None and low > high:
            raise Refused(gettext("The top of the range must be above its bottom."), field=field)
    if row.answer == WAIVED and not row.note:
        raise Refused(gettext("Say why it is not relevant."), field="note")


def answers_of(instrument: Instrument) -> list[tuple[Prompt, Answer]]:
    """Every prompt for this instrument with its answer so far, then the operator's own rows."""
    stored = [Answer(**row) for row in instrument.checklist]
    by_code = {row.code: row for row in stored}
    rows = []
    for prompt in prompts_for(instrument):
        low, high = prompt.limits
        unit = RANGES[prompt.code][1] if prompt.code in RANGES else ""
        row = replace(by_code.get(prompt.code) or Answer(prompt.code, "", "", low, high), unit=unit)
        if prompt.code == "range":
            row = replace(
                row,
                unit=instrument.unit,
                specified_min=instrument.range_min,
                specified_max=instrument.range_max,
                used_min=instrument.used_min,
                used_max=instrument.used_max,
            )
        rows.append((prompt, row))
    return rows + [(Prompt(""), row) for row in stored if not row.code]


def compare(instrument: Instrument, *, for_default_value: bool = False) -> list[Document]:
    """The rows with their `status`. The guidance's own conditions bind where its default value is used."""
    return [
        {"id": row.code or row.name, **vars(row), "is_range": row.is_range}
        | {"status": _status(prompt, row, for_default_value and prompt.binding)}
        for prompt, row in answers_of(instrument)
    ]


def _status(prompt: Prompt, row: Answer, binding: bool) -> str:
    if row.answer == WAIVED:
        return WAIVED if can_be_waived(row.code) and not binding else NOT_MET
    if not row.is_range:
        return row.answer or OPEN
    status = _within(row, row.specified_min, row.specified_max)
    if status == MET and binding and row.code not in LOWER_LIMIT_ONLY:
        return _within(row, *prompt.limits)
    return status


def _within(row: Answer, low: float | None, high: float | None) -> str:
    used = [value for value in (row.used_min, row.used_max) if value is not None]
    if any((low is not None and value < low) or (high is not None and value > high) for value in used):
        return NOT_MET
    compared = [value for limit, value in ((low, row.used_min), (high, row.used_max)) if limit is not None]
    needed = 2 if row.code == "range" else 1
    return MET if len(compared) >= needed and None not in compared else OPEN
