"""The rows of the tables of inputs and of calculation factors."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.calculation import units
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.measurements.wording import CALCULATION_FACTORS
from apps.measurements.working.quantity import factor_unit
from apps.measurements.working.signs import amount, entered, share, times


def input_rows(documents: Documents, figures: Document) -> Iterator[dict[str, Any]]:
    for term in figures["terms"]:
        yield _row(documents, term, term["name"], term["unit"]) | {
            "symbol": term["id"] if term["kind"] == "input" and term["id"] != term["name"] else "",
            "role": _role(term),
            "value": _value(term),
            "readings": _readings(term),
        }


def factor_rows(documents: Documents, figures: Document) -> Iterator[dict[str, Any]]:
    for term in figures["calculation_factors"]:
        unit = factor_unit(term, figures)
        row = _row(documents, term, str(CALCULATION_FACTORS[term["id"]]), unit)
        yield row | {"value": entered(term["value"], unit)}


def _row(documents: Documents, term: Document, name: str, unit: str | None) -> dict[str, Any]:
    if term["expanded_uncertainty"] is None:
        uncertainty = ""
    elif term["uncertainty_pct"] is None or (term["absolute"] and not term["relative_pct"]):
        uncertainty = "±" + amount(term["absolute"], units.absolute_unit(units.canonical(unit)), 4)
    else:
        uncertainty = "±" + share(term["uncertainty_pct"])
    return {
        "name": name,
        "exact": term["exact"],
        "uncertainty": uncertainty,
        "instrument": documents.instrument_figures.get(term["instrument"]),
        "sources": "; ".join(item["name"] for item in term["components"] if item["name"]),
    }


def _role(term: Document) -> str:
    if term["kind"] == "stock":
        return _("capacity")
    return _("subtracted") if term.get("direction") == "out" else ""


def _value(term: Document) -> str:
    if term["kind"] == "stock":
        return entered(term["capacity"], term["unit"])
    if term.get("amount") is not None:
        return times(entered(term["readings"]), entered(term["amount"], term["unit"]))
    return entered(term["value"], term["unit"])


def _readings(term: Document) -> str:
    if term["readings"] == 1 or term["expanded_uncertainty"] is None:
        return ""
    count = term["readings"]
    if term["correlated"]:
        words = ngettext("%(count)s correlated reading", "%(count)s correlated readings", count)
    else:
        words = ngettext("%(count)s independent reading", "%(count)s independent readings", count)
    return words % {"count": entered(count)}
