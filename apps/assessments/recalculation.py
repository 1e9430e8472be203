"""Calculating a frozen case again. It needs no database, so it serves evidence packages too."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.calculation import ENGINE_VERSION, CaseError, assess
from apps.core.canonical import Document
from apps.core.findings import describe_faults

# Far below any displayed digit, and above the differences between processors.
TOLERANCE = 1e-9
# Wording may be corrected, and the Monte Carlo check decides no verdict.
_NOT_COMPARED = {"engine", "message", "monte_carlo"}


@dataclass(frozen=True)
class Difference:
    path: str
    frozen: Any
    now: Any


@dataclass(frozen=True)
class Recalculation:
    frozen_engine: str
    engine: str
    differences: list[Difference]
    failure: str = ""

    @property
    def agrees(self) -> bool:
        return not self.differences and not self.failure


def recalculate(case: Document, result: Document) -> Recalculation:
    frozen_engine = result["engine"]["version"]
    try:
        fresh = assess(case)
    except CaseError as error:
        return Recalculation(frozen_engine, ENGINE_VERSION, [], describe_faults(error, case))
    findings = [finding for finding in result["findings"] if not finding["code"].startswith("monte-carlo")]
    return Recalculation(
        frozen_engine, ENGINE_VERSION, list(_compare({**result, "findings": findings}, fresh, ""))
    )


def _compare(frozen: Any, now: Any, path: str) -> Iterator[Difference]:
    """What a later engine adds to an object is no difference."""
    if isinstance(frozen, dict) and isinstance(now, dict):
        for name in sorted(frozen.keys() - _NOT_COMPARED):
            yield from _compare(frozen[name], now.get(name), f"{path}.{name}".lstrip("."))
    elif isinstance(frozen, list) and isinstance(now, list):
        if len(frozen) != len(now):
            yield Difference(f"{path}.length", len(frozen), len(now))
            return
        for index, (was, is_now) in enumerate(zip(frozen, now, strict=True)):
            yield from _compare(was, is_now, f"{path}[{index}]")
    elif isinstance(frozen, int | float) and isinstance(now, int | float):
        if not math.isclose(frozen, now, rel_tol=TOLERANCE):
            yield Difference(path, frozen, now)
    elif frozen != now:
        yield Difference(path, frozen, now)
