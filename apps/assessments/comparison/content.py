"""An assessment taken apart by subject: the installation, each stream or source, and each instrument.

Records are taken whole, so that a field which a later release adds is compared without being listed here.
"""

from operator import itemgetter

from apps.core.canonical import Document
from apps.core.documents import Documents

# How the delivery log names its lines, and the suppliers' meters that the register does not hold.
LOGGED_LINE, SUPPLIERS_METER = "log:", "meter:"

_STREAM_FIGURES = ("uncertainty_pct", "tier_achieved", "tier_required", "verdict", "quantity", "emissions_t")
_TAKEN_APART = {"installation", "streams", "instruments", "measurements", "statements", "evaluations"}
# They describe the freeze or give advice, and claim nothing.
_NOT_ASSESSED = {"version", "insights"}


def installation_content(documents: Documents) -> Document:
    case, dossier, whole = documents.case, documents.dossier, documents.result["installation"]
    statements = {name: part for name, part in dossier.get("statements", {}).items() if name != "streams"}
    return {
        "figures": {
            "category": whole["category"],
            "low_emitter": whole["low_emitter"],
            "fall_back_met": (whole["fall_back"] or {}).get("met"),
            "warnings": _warnings(documents, "installation"),
        },
        "rulebook": case["rulebook"],
        "year": case["year"],
        **dossier.get("installation", {}),
        **case["installation"],
        **case.get("options", {}),
        **{"procedures": {}, **statements},
        **{name: part for name, part in dossier.items() if name not in _TAKEN_APART | _NOT_ASSESSED},
    }


def stream_content(documents: Documents, key: str) -> Document:
    dossier, stream, figures = documents.dossier, documents.streams[key], documents.stream_figures[key]
    described = dossier.get("measurements", {}).get(key, {})
    return {
        "figures": {name: figures[name] for name in _STREAM_FIGURES}
        | {"warnings": _warnings(documents, "stream", key)},
        **dossier.get("streams", {}).get(key, {}),
        **stream,
        # The instruments' keys only repeat what the rows say.
        **{name: part for name, part in described.items() if name != "instruments"},
        "measurement": _log_apart(stream["measurement"]),
        "statements": statements_of(documents, key),
        "outcomes": {topic: found["outcome"] for topic, found in evaluations_of(documents, key).items()},
    }


def instrument_content(documents: Documents, key: str) -> Document:
    figures, record = documents.instrument_figures[key], documents.dossier.get("instruments", {}).get(key, {})
    calibrations = sorted(
        (row for row in record.get("calibrations", ()) if row["counts"]), key=itemgetter("date")
    )
    return {
        "figures": {
            "route": figures["route"],
            "uncertainty_pct": figures["uncertainty_pct"],
            # One more calibration is routine, but not if another kind of laboratory makes it.
            "competence": calibrations[-1]["competence"] if calibrations else None,
        },
        **documents.instruments[key],
        "record": record,
    }


def instruments_of(documents: Documents, key: str) -> list[str]:
    """The instruments that a stream's quantity and calculation factors rest on."""
    figures = documents.stream_figures[key]
    terms = (*figures["terms"], *figures.get("calculation_factors", ()))
    return list(dict.fromkeys(term["instrument"] for term in terms if term["instrument"]))


def statements_of(documents: Documents, key: str) -> Document:
    return documents.dossier.get("statements", {}).get("streams", {}).get(key, {})


def evaluations_of(documents: Documents, key: str) -> Document:
    return documents.dossier.get("evaluations", {}).get("streams", {}).get(key, {})


def _warnings(documents: Documents, kind: str, key: str = "") -> list[Document]:
    """By code alone: their figures move with every amount."""
    codes = {found["code"] for found in documents.findings_of(kind, key) if found["severity"] != "note"}
    # It depends on whether the check was asked for, and no verdict depends on it.
    return [{"id": code} for code in sorted(codes) if not code.startswith("monte-carlo")]


def _log_apart(measurement: Document) -> Document:
    """The delivery log counts as one way of measuring, however many suppliers' meters it holds."""
    if "lines" not in measurement:
        return measurement
    logged = [line for line in measurement["lines"] if line["id"].startswith(LOGGED_LINE)]
    lines = [line for line in measurement["lines"] if not line["id"].startswith(LOGGED_LINE)]
    factors = [_applied_to_the_log(factor) for factor in measurement.get("factors", [])]
    return {**measurement, "lines": lines, "factors": factors, "uses_log": bool(logged), "logged": logged}


def _applied_to_the_log(factor: Document) -> Document:
    rows = {LOGGED_LINE if row.startswith(LOGGED_LINE) else row for row in factor.get("applies_to") or ()}
    return factor | {"applies_to": sorted(rows)}
