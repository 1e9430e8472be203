"""What in a version needs an officer's judgement. Pure: it reads only the documents."""

import datetime
from collections.abc import Iterable

from apps.assessments.comparison import content
from apps.calibrations.snapshot import missing_evidence
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.findings import finding_text
from apps.instruments.purposes import Purpose
from apps.reviews.wording import FLAGS
from apps.statements.outcomes import OUTCOMES
from apps.statements.topics import TOPICS

# A figure within this share of a threshold is near it. It orders the queue, and is no rule of law.
NEAR = 0.05
_MISSED = {"needs-justification", "needs-improvement-plan", "no-tier", "not-allowed"}


def stream_flags(documents: Documents, key: str) -> list[str]:
    figures, register = documents.stream_figures[key], documents.dossier.get("instruments", {})
    instruments = [register.get(used, {}) for used in content.instruments_of(documents, key)]
    raised = {
        "missed_tiers": figures["verdict"] in _MISSED,
        "fall_backs": figures["method"] == "fall-back",
        "near_thresholds": any(
            _is_near(figures["uncertainty_pct"], x) for x in _deciding_thresholds(figures)
        ),
        "own_figures": any(record.get("own_figures") for record in instruments),
        "missing_evidence": without_evidence(documents, key),
        "warnings": warnings(documents, key),
    }
    return [name for name in FLAGS if raised[name]]


def installation_flags(documents: Documents) -> list[str]:
    whole = documents.result["installation"]
    raised = {
        "near_thresholds": _is_near(whole["uncertainty_pct"], (whole["fall_back"] or {}).get("limit_pct")),
        "warnings": warnings(documents, ""),
    }
    return [name for name in FLAGS if raised.get(name)]


def without_evidence(documents: Documents, key: str) -> list[str]:
    """What lacks a file among a stream's instruments and statements, in words."""
    lacking = missing_evidence(documents)
    found = [
        f"{documents.instruments[used].get('name') or used}: {Purpose(purpose).label}"
        for used in content.instruments_of(documents, key)
        for purpose in lacking.get(used, ())
    ]
    for topic, said in content.statements_of(documents, key).items():
        if TOPICS[topic].is_justification and not said["evidence"]:
            found.append(str(TOPICS[topic].title))
    if content.evaluations_of(documents, key).get("quality", {}).get("outcome") == "quality-incomplete":
        found.append(str(TOPICS["quality"].title))
    return found


def warnings(documents: Documents, key: str) -> list[str]:
    """Of a stream with its instruments and statements, or of the installation if the key is empty."""
    findings = documents.findings_of("stream", key) if key else documents.findings_of("installation")
    for used in content.instruments_of(documents, key) if key else ():
        findings += documents.findings_of("instrument", used)
    outcomes = [OUTCOMES[found["outcome"]] for found in content.evaluations_of(documents, key).values()]
    return [finding_text(finding) for finding in findings if finding["severity"] != "note"] + [
        str(outcome.advice) for outcome in outcomes if outcome.tone != "good"
    ]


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
