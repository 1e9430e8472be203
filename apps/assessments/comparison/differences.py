"""The places in which two JSON documents differ."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.core.canonical import Document

# A step down a document: the name of a field, or a row of a list as it is now (or last was).
Step = str | Document


@dataclass(frozen=True)
class Difference:
    steps: tuple[Step, ...]
    before: Any
    after: Any

    @property
    def path(self) -> str:
        """The fields alone, such as "measurement.lines.amount"."""
        return ".".join(step for step in self.steps if isinstance(step, str))

    @property
    def row(self) -> Document:
        """The innermost row of a list that it lies in."""
        return next((step for step in reversed(self.steps) if isinstance(step, dict)), {})


def differences(before: Any, after: Any, steps: tuple[Step, ...] = ()) -> Iterator[Difference]:
    if before == after or (_is_blank(before) and _is_blank(after)):
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for name in {**after, **before}:
            yield from differences(before.get(name), after.get(name), (*steps, name))
    elif _holds_rows(before) and _holds_rows(after):
        old, new = _by_identity(before), _by_identity(after)
        for key, row in {**old, **new}.items():
            yield from differences(old.get(key), new.get(key), (*steps, row))
    elif not _differs_only_by_noise(before, after):
        yield Difference(steps, before, after)


def _is_blank(value: Any) -> bool:
    return value in (None, "", [], {})


def _holds_rows(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(isinstance(row, dict) for row in value))


def _by_identity(rows: list[Document] | None) -> dict[Any, Document]:
    """By id, or a file by its content. Rows with neither, or with the same, are matched in their order."""
    found: dict[Any, Document] = {}
    seen: dict[Any, int] = {}
    for row in rows or ():
        identity = row.get("id") or row.get("sha256")
        seen[identity] = seen.get(identity, 0) + 1
        found[identity, seen[identity]] = row
    return found


def _differs_only_by_noise(before: Any, after: Any) -> bool:
    """Sums in another order differ in their last digits."""
    return (
        isinstance(before, float) and isinstance(after, float) and math.isclose(before, after, rel_tol=1e-12)
    )
