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
    is_own = documents.instruments[key].get("controlled_by", "operator") == "operator"
    return {"shown": presented(record, figures, is_own, book), "files_url": documents.files_url}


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
        "identity": list(wording.identity(record)),
        "grounds": list(wording.grounds(record, figures, book)),
        "steps": record["steps"] and list(wording.steps(record)),
        "checklist": checklist,
        "confirmed": [row["title"] for row in checklist if row["is_plain_yes"]],
        "calibrations": [wording.calibration(row) for row in record["calibrations"]],
    }
