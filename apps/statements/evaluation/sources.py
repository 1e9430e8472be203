"""A measured source's equipment list and its record of quality assurance."""

from apps.core.canonical import Document
from apps.statements.evaluation.situation import Situation
from apps.statements.models import QualityRecord


def equipment(situation: Situation) -> Document | None:
    if not situation.is_source or situation.is_fall_back:
        return None
    is_listed = bool(situation.answers("equipment"))
    return {"outcome": "equipment-listed" if is_listed else "equipment-missing", "blocks": not is_listed}


def quality(situation: Situation) -> Document | None:
    """Gaps are shown but do not block: a new system's plan is approved before most checks can be made."""
    if not situation.is_source or situation.is_fall_back:
        return None
    records = sorted(situation.answers("quality") or [], key=lambda record: record["done_date"])
    latest = {record["kind"]: record for record in records}
    checks = {kind: _state(latest.get(kind), situation.year) for kind in QualityRecord.Kind.values}
    # The rules ask for no corroborating calculation of CO2 that is transferred.
    if situation.figures["gas"] == "CO2-transfer" and checks["corroboration"] == "check-missing":
        checks["corroboration"] = "check-not-required"
    is_complete = set(checks.values()) <= {"check-passed", "check-not-required"}
    outcome = "quality-complete" if is_complete else "quality-incomplete"
    return {"outcome": outcome, "blocks": False, "checks": checks}


def _state(record: Document | None, year: int) -> str:
    if record is None:
        return "check-missing"
    if not record["passed"]:
        return "check-failed"
    if record["kind"] in QualityRecord.YEARLY and int(record["done_date"][:4]) < year - 1:
        return "check-old"
    return "check-passed" if record["evidence"] else "check-without-evidence"
