from typing import Any

from django import template

from apps.calculation.rulebooks import Rulebook, rulebook
from apps.calibrations import wording
from apps.calibrations.obstacles import OBSTACLES
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.instruments.models import Basis

register = template.Library()
register.filter("purpose_name", wording.purpose_name)


@register.inclusion_tag("calibrations/frozen/section.html")
def instrument_section(documents: Documents, key: str) -> dict[str, Any]:
    """A supplier's meter has no record in the dossier, and shows its figures alone."""
    book, figures = rulebook(documents.case["rulebook"]), documents.instrument_figures[key]
    record = documents.dossier.get("instruments", {}).get(key)
    shown = presented(record, figures, _is_own(documents, key), book)
    return {"shown": shown, "files_url": documents.files_url}


@register.filter
def route_reasons(documents: Documents) -> list[tuple[str, str, str]]:
    """Each route that the instruments take, with its basis and why that counts."""
    book, reasons = rulebook(documents.case["rulebook"]), set()
    for key, figures in documents.instrument_figures.items():
        basis = Basis(figures["derivation"]["basis"])
        reasons.add(
            (figures["route"], str(basis.label), wording.reason(basis, _is_own(documents, key), book))
        )
    return sorted(reasons)


def _is_own(documents: Documents, key: str) -> bool:
    return bool(documents.instruments[key].get("controlled_by", "operator") == "operator")


def presented(record: Document | None, figures: Document, is_own: bool, book: Rulebook) -> dict[str, Any]:
    basis, unit = figures["derivation"]["basis"], record["unit"] if record else ""
    shown = {
        "figures": figures,
        "basis": Basis(basis).label,
        "reason": wording.reason(basis, is_own, book),
        "figure": wording.figure(figures, unit),
        "formula": wording.formula(figures, unit),
        "components": list(wording.components(record or {"unit": "", "components": []}, figures)),
    }
    if record is None:
        return shown
    is_scale = record["legal"] and record["legal"]["scale_class"]
    checklist = list(wording.checklist(record, book)) if record["steps"] else []
    return shown | {
        "record": record,
        "assumed": is_scale and book.value("scale_errors_e").assumed,
        "obstacles": [OBSTACLES[code].text for code in record["obstacles"]],
        "nameplate": list(wording.nameplate(record)),
        "validity": list(wording.validity(record)),
        "grounds": list(wording.grounds(record, figures, book)),
        "steps": record["steps"] and list(wording.steps(record)),
        "checklist": checklist,
        "confirmed": [row["title"] for row in checklist if row["is_plain_yes"]],
        "calibrations": [wording.calibration(row) for row in record["calibrations"]],
    }
