"""Reads a formula into checked steps in postfix order. Nothing in it ever reaches Python's own parser."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

MAX_LENGTH = 10_000
MAX_DEPTH = 50
FUNCTIONS = ("sqrt", "exp", "log", "sin", "cos", "tan", "abs")

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>[^\W\d]\w*)|(?P<sign>\*\*|\S)"
)


class FormulaError(ValueError):
    def __init__(self, code: str, **values: Any) -> None:
        super().__init__(code)
        self.code = code
        self.values = values


class Step(NamedTuple):
    operation: str  # "number", "input", "negate", an operator or a function
    text: str
    position: int  # counted from 1


def parse(text: str) -> list[Step]:
    if len(text) > MAX_LENGTH:
        raise FormulaError("too-long", limit=MAX_LENGTH)
    return _Parser(text).read()


class _Parser:
    def __init__(self, text: str) -> None:
        tokens = [
            Step(str(match.lastgroup), match.group(), match.start() + 1) for match in _TOKEN.finditer(text)
        ]
        self.tokens = [Step("end", "", len(text) + 1), *reversed(tokens)]
        self.steps: list[Step] = []
        self.depth = 0

    def read(self) -> list[Step]:
        self.sum()
        if self.tokens[-1].operation != "end":
            raise self.unexpected()
        return self.steps

    def take(self, *signs: str) -> Step | None:
        return self.tokens.pop() if self.tokens[-1].text in signs else None

    def emit(self, operation: str, token: Step) -> None:
        self.steps.append(Step(operation, token.text, token.position))

    def unexpected(self) -> FormulaError:
        token = self.tokens[-1]
        if token.operation == "end":
            return FormulaError("formula-unfinished")
        return FormulaError("formula-syntax", text=token.text[:40], position=token.position)

    def nested(self, rule: Callable[[], None]) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise FormulaError("too-deep", limit=MAX_DEPTH)
        rule()
        self.depth -= 1

    def sum(self) -> None:
        self.product()
        while token := self.take("+", "-"):
            self.product()
            self.emit(token.text, token)

    def product(self) -> None:
        self.signed()
        while token := self.take("*", "/"):
            self.signed()
            self.emit(token.text, token)

    def signed(self) -> None:
        if token := self.take("+", "-"):
            self.nested(self.signed)
            if token.text == "-":
                self.emit("negate", token)
            return
        self.operand()
        if token := self.take("**"):
            self.nested(self.signed)
            self.emit("**", token)

    def operand(self) -> None:
        token = self.tokens[-1]
        if self.take("("):
            self.bracket()
        elif token.operation == "number":
            self.steps.append(self.tokens.pop())
        elif token.operation == "name":
            self.tokens.pop()
            if not self.take("("):
                self.emit("input", token)
            elif token.text in FUNCTIONS:
                self.bracket()
                self.emit(token.text, token)
            else:
                raise FormulaError("formula-function", text=token.text[:40], choices=", ".join(FUNCTIONS))
        else:
            raise self.unexpected()

    def bracket(self) -> None:
        self.nested(self.sum)
        if not self.take(")"):
            raise self.unexpected()
