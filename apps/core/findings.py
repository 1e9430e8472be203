"""The engine's findings and faults in the reader's language, from their codes and values."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext

from apps.calculation import CaseError
from apps.calculation.faults import Fault
from apps.calculation.findings import MESSAGES
from apps.core.canonical import Document
from apps.core.formatting import JUDGED_DIGITS, format_number
from apps.core.vocabulary import category_name, route_name, unit_sign

_NAMERS: dict[str, Callable[[str], str]] = {
    "reference": gettext,
    "route": route_name,
    "category": category_name,
    "unit": unit_sign,
    "target": unit_sign,
}
_YEARS = {"year", "since"}


def finding_text(finding: Document) -> str:
    try:
        return _fill(MESSAGES[finding["code"]], finding["values"])
    except KeyError:
        # Frozen by an engine whose findings differ from this one's.
        return finding["message"]


def fault_text(fault: Fault) -> str:
    return _fill(fault.template, fault.values)


def describe_faults(error: CaseError, case: Document) -> str:
    """One line for each fault, with the names of what it concerns in place of its path."""
    return "\n".join(f"{_place(fault, case)}: {fault_text(fault)}" for fault in error.faults)


def _place(fault: Fault, case: Document) -> str:
    names, node = [], case
    for step in fault.location:
        try:
            node = node[step]  # type: ignore[index]
        except (LookupError, TypeError):
            break
        if isinstance(step, int) and isinstance(node, dict) and (name := node.get("name") or node.get("id")):
            names.append(str(name))
    return " › ".join(names) or fault.path


def _fill(template: str, values: Document) -> str:
    return gettext(template) % {name: _shown(name, value) for name, value in values.items()}


def _shown(name: str, value: Any) -> Any:
    if isinstance(value, str):
        return _NAMERS[name](value) if name in _NAMERS and value else value
    if type(value) in (int, float) and name not in _YEARS:
        return format_number(value, JUDGED_DIGITS)
    return value
