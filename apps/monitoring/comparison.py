"""A calibration's result put into a frozen case, and the outcome beside what was approved. No database."""

from collections.abc import Collection

from apps.calculation import assess_instrument
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.monitoring.outcomes import FALL_BACK, MET, MISSED, NO_LIMIT, UNPROVEN, UNUSED


def in_service(approved: Documents, key: str, result_pct: float) -> Document:
    """With the factor or drift that the version holds, else the rulebook's factor.

    A figure changed in the register since then has not been accepted, so it cannot soften the check.
    """
    record = approved.dossier["instruments"].get(key, {})
    figures = approved.instrument_figures.get(key, {})
    derivation = record.get("starting_derivation") or figures.get("derivation", {})
    drift = derivation["drift_pct"] if derivation.get("method") == "calibration-drift" else None
    basis = {
        "basis": "calibration",
        "expanded_pct": result_pct,
        "adjustment_factor": derivation.get("adjustment_factor"),
    }
    row = assess_instrument(approved.case["rulebook"], {"uncertainty": basis, "drift_pct": drift})
    return {
        "result_pct": result_pct,
        "factor": row["derivation"].get("adjustment_factor"),
        "drift_pct": drift,
        "in_service_pct": row["uncertainty_pct"],
    }


def as_calibrated(instrument: Document, pct: float, *, rulebook: str, has_start: bool) -> Document:
    """The case's instrument with `pct` as its uncertainty in service.

    A full assessment also covers what no calibration sees. There `pct` replaces only the starting
    component, or, where there is none, the relative components if together they are smaller.
    """
    basis, components = instrument["uncertainty"], [{"pct": pct}]
    if basis["basis"] == "components":
        derivation = assess_instrument(rulebook, instrument)["derivation"]
        if has_start:
            components += basis["components"][1:]
        elif derivation["relative_pct"] >= pct:
            return instrument
        else:
            rows = zip(basis["components"], derivation["components"], strict=True)
            components += [component for component, row in rows if not row["relative"]]
    return {**instrument, "uncertainty": {"basis": "components", "components": components}}


def streams_using(documents: Documents, key: str) -> list[str]:
    """Those whose quantity rests on the instrument: tiers concern nothing else."""
    return [
        stream["id"]
        for stream in documents.stream_figures.values()
        if any(term["instrument"] == key for term in stream["terms"])
    ]


def compare(
    approved: Documents, actual: Documents, keys: Collection[str], lacking: Collection[str] = ()
) -> Document:
    """The streams in `keys`, and the whole under fall-back. `lacking` are instruments without evidence."""
    doubted = {stream for key in lacking for stream in streams_using(actual, key)}
    streams = [
        _stream(approved.stream_figures[key], actual.stream_figures.get(key), key in doubted) for key in keys
    ]
    whole = _whole(approved.result["installation"], actual.result["installation"], bool(lacking))
    return {
        "streams": streams,
        "whole": whole,
        "outcome": worst([row["outcome"] for row in (*streams, whole) if row]),
    }


def worst(outcomes: Collection[str]) -> str:
    return next((outcome for outcome in (MISSED, UNPROVEN, MET) if outcome in outcomes), NO_LIMIT)


def _stream(approved: Document, actual: Document | None, is_doubted: bool) -> Document:
    tier = approved["tier_achieved"] if approved["tier_required"] else None
    if actual is None:
        outcome = UNUSED
    elif approved["method"] == "fall-back":
        outcome = FALL_BACK
    elif tier is None:
        outcome = NO_LIMIT
    elif actual["uncertainty_pct"] is not None and (actual["tier_achieved"] or 0) < tier:
        outcome = MISSED
    elif is_doubted or actual["verdict"] == "incomplete" or (actual["tier_achieved"] or 0) < tier:
        outcome = UNPROVEN
    else:
        outcome = MET
    return {
        "id": approved["id"],
        "name": approved["name"],
        "unit": approved["unit"],
        "limit_pct": approved["thresholds"][str(tier)] if tier else None,
        "approved": _figures(approved),
        "actual": actual and _figures(actual),
        "outcome": outcome,
    }


def _figures(stream: Document) -> Document:
    return {name: stream[name] for name in ("quantity", "uncertainty_pct", "tier_achieved")}


def _whole(approved: Document, actual: Document, is_doubted: bool) -> Document | None:
    if not approved["fall_back"] or not actual["fall_back"]:
        return None
    limit, pct, met = (
        approved["fall_back"]["limit_pct"],
        actual["uncertainty_pct"],
        actual["fall_back"]["met"],
    )
    if met is False or (met is None and pct is not None and pct > limit):
        outcome = MISSED
    else:
        outcome = MET if met and not is_doubted else UNPROVEN
    return {
        "limit_pct": limit,
        "approved_pct": approved["uncertainty_pct"],
        "actual_pct": pct,
        "outcome": outcome,
    }
