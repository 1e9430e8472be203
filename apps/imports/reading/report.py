"""What the reader has to say about a file: problems to mend, questions to answer and notes on what it did."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from . import limits


@dataclass(frozen=True)
class Problem:
    message: str
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        values = {"row": self.row, "column": self.column, "message": self.message}
        if self.row and self.column:
            return _("Row %(row)s, column “%(column)s”: %(message)s") % values
        if self.row:
            return _("Row %(row)s: %(message)s") % values
        if self.column:
            return _("Column “%(column)s”: %(message)s") % values
        return self.message


@dataclass(frozen=True)
class Question:
    """An ambiguity. The key is a topic, with a subject after a dot where it has one: `decimal.quantity`."""

    key: str
    text: str
    options: list[tuple[str, str]]


class Unreadable(Exception):
    """Reading cannot go on, because of a problem or until a question is answered."""

    def __init__(self, message: str = "", row: int | None = None) -> None:
        super().__init__(message)
        self.problem = Problem(message, row) if message else None


@dataclass
class Report:
    answers: Mapping[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    problem_count: int = 0
    questions: list[Question] = field(default_factory=list)
    answered: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def clean(self) -> bool:
        return not self.problem_count and not self.questions

    def problem(self, message: str, row: int | None = None, column: str = "") -> None:
        self.problem_count += 1
        if len(self.problems) < limits.PROBLEMS_LISTED:
            self.problems.append(Problem(message, row, column))

    def note(self, text: str) -> None:
        if len(self.notes) < limits.PROBLEMS_LISTED:
            self.notes.append(text)

    def stop(self, error: Unreadable) -> None:
        if error.problem:
            self.problem(error.problem.message, error.problem.row)

    def answer(self, key: str) -> str | None:
        """An answer to a topic holds for each of its subjects."""
        return self.answers.get(key) or self.answers.get(key.partition(".")[0])

    def ask(self, key: str, text: str, options: Iterable[tuple[str, str]]) -> str | None:
        """Return the user's answer, or record the question as open."""
        question = Question(key, text, list(options))
        answer = self.answer(key)
        valid = answer in dict(question.options)
        asked = self.answered if valid else self.questions
        if all(earlier.key != key for earlier in asked):
            asked.append(question)
        return answer if valid else None

    def may_ask(self, key: str) -> bool:
        """A column that was matched wrongly could raise a question for each of its cells."""
        return len(self.questions) < limits.OPEN_QUESTIONS or bool(self.answer(key))


def shorten(value: object, length: int = 60) -> str:
    """A cell as a message quotes it: short, and without characters that a terminal would act on."""
    text = "".join(c if c.isprintable() else " " if c.isspace() else "�" for c in str(value)[: length + 1])
    return text if len(text) <= length else text[: length - 1] + "…"
