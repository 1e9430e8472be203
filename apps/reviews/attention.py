"""What in a version needs an officer's judgement. Pure: it reads only the documents."""

import datetime
from collections.abc import Iterable

from apps.assessments.comparison import content
from apps.calibrations.snapshot import missing_evidence
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.reviews.wording import FLAGS
from apps.statements.outcomes import OUTCOMES

# A figure within this share of a threshold is near it. It orders the queue, and is no rule of law.
NEAR = 0.05
_MISSED = {"needs-justification", "needs-improvement-plan", "no-tier", "not-allowed"}


def stream_flags(documents: Documents, key: str) -> list[str]:
    figures, instruments = documents.stream_figures[key], content.instruments_of(documents, key)
    findings = documents.findings_of("stream", key)
    findings += [found for used in instruments for found in documents.findings_of("instrument", used)]
    outcomes = [found["outcome"] for found in content.evaluations_of(documents, key).values()]
    register = documents.dossier.get("instruments", {})
    raised = {
        "missed_tiers": figures["verdict"] in _MISSED,
        "fall_backs": figures["method"] == "fall-back",
        "near_thresholds": any(
            _is_near(figures["uncertainty_pct"], x) for x in _deciding_thresholds(figures)
        ),
        "own_figures": any(register.get(used, {}).get("own_figures") for used in instruments),
        "missing_evidence": without_evidence(documents, key),
        "warnings": _has_warning(findings) or any(OUTCOMES[code].tone != "good" for code in outcomes),
    }
    return [name for name in FLAGS if raised[name]]


def installation_flags(documents: Documents) -> list[str]:
    whole = documents.result["installation"]
    raised = {
        "near_thresholds": _is_near(whole["uncertainty_pct"], (whole["fall_back"] or {}).get("limit_pct")),
        "warnings": _has_warning(documents.findings_of("installation")),
    }
    return [name for name in FLAGS if raised.get(name)]


def without_evidence(documents: Documents, key: str) -> list[str]:
    """The names of a stream's instruments that lack a file, and its own if a statement does."""
    lacking = missing_evidence(documents)
    names = [
        documents.instruments[used].get("name") or used
        for used in content.instruments_of(documents, key)
        if used in lacking
    ]
    statements = content.statements_of(documents, key).values()
    unsupported = any(
        isinstance(said, dict) and "ground" in said and not said["evidence"] for said in statements
    )
    quality = content.evaluations_of(documents, key).get("quality", {})
    if unsupported or quality.get("outcome") == "quality-incomplete":
        names.append(documents.streams[key].get("name") or key)
    return names


def priority(flags: Iterable[str]) -> int:
    """Each flag outweighs all the lighter ones together."""
    return sum(2**weight for weight, name in enumerate(reversed(list(FLAGS))) if name in flags)


def search_text(documents: Documents) -> str:
    about = documents.dossier["installation"]
    return " ".join(
        about[name] for name in ("name", "operator", "permit_number", "registry_number")
    ).casefold()


def improvement_report_date(documents: Documents) -> datetime.date | None:
    report = documents.dossier.get("evaluations", {}).get("improvement_report")
    return datetime.date.fromisoformat(str(report["due_date"])) if report else None


def _deciding_thresholds(figures: Document) -> list[float | None]:
    """That of the tier required, and that of the tier achieved, which is the one approved."""
    if figures["tier_required"] is None:
        return []
    return [figures["threshold_required_pct"], figures["thresholds"].get(str(figures["tier_achieved"]))]


def _is_near(value: float | None, threshold: float | None) -> bool:
    return value is not None and threshold is not None and abs(value - threshold) <= NEAR * threshold


def _has_warning(findings: Iterable[Document]) -> bool:
    return any(finding["severity"] != "note" for finding in findings)
