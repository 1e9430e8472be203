"""The sections and claims of a version, each with a digest of all that it rests on."""

from collections.abc import Iterator
from typing import Any

from apps.assessments.comparison import content
from apps.calibrations.snapshot import claims as instrument_claims
from apps.core.canonical import Document, digest
from apps.core.documents import Documents
from apps.evidence.references import references_in
from apps.reviews import attention
from apps.reviews.models import SECTION, Item
from apps.reviews.wording import CLAIMS
from apps.statements.snapshot import claims as statements_needing_consent

_DEROGATIONS = {"tier", "fall-back", "default-factors"}


def items_of(documents: Documents) -> list[Item]:
    """Unsaved, each section followed by its claims. A shared instrument's stand with its first stream."""
    items = [_installation(documents), *_fall_back_claims(documents)]
    unplaced = instrument_claims(documents)
    for key in documents.streams:
        items += [
            _stream(documents, key),
            *_statement_claims(documents, key),
            *_result_claims(documents, key),
        ]
        used = content.instruments_of(documents, key)
        items += [
            _instrument_claim(documents, key, claim) for claim in unplaced if claim["instrument"] in used
        ]
        unplaced = [claim for claim in unplaced if claim["instrument"] not in used]
    return items


def _item(documents: Documents, section: str, code: str, subject: str, basis: Any, **values: Any) -> Item:
    name = (documents.streams[section].get("name") or section) if section else ""
    values = {"name": name, **values}
    rests_on = digest([documents.case["rulebook"], values, basis])
    return Item(section=section, code=code, subject=subject, values=values, digest=rests_on)


def _installation(documents: Documents) -> Item:
    whole = documents.result["installation"]
    basis = [
        content.installation_content(documents),
        # A stream that is taken out has no section left in which that could be seen.
        {key: stream.get("class") for key, stream in documents.streams.items()},
        whole["fall_back"] and whole["uncertainty_pct"],
    ]
    return _item(documents, "", SECTION, "", basis, flags=attention.installation_flags(documents))


def _stream(documents: Documents, key: str) -> Item:
    basis = [
        content.stream_content(documents, key),
        content.evaluations_of(documents, key),
        [content.instrument_content(documents, used) for used in content.instruments_of(documents, key)],
    ]
    return _item(documents, key, SECTION, key, basis, flags=attention.stream_flags(documents, key))


def _statement_claims(documents: Documents, key: str) -> Iterator[Item]:
    figures = documents.stream_figures[key]
    for topic in statements_needing_consent(documents, key):
        said = content.statements_of(documents, key)[topic]
        texts = ("explanation", "other_method", "plan") if isinstance(said, dict) else ()
        yield _item(
            documents,
            key,
            topic if topic in CLAIMS else "statement",
            f"{key}/{topic}",
            [said, content.evaluations_of(documents, key)[topic]],
            achieved=figures["tier_achieved"],
            required=figures["tier_required"],
            reasons=[said[name] for name in texts if said.get(name)],
            files=references_in(said),
            is_derogation=topic in _DEROGATIONS,
        )


def _result_claims(documents: Documents, key: str) -> Iterator[Item]:
    figures = documents.stream_figures[key]
    found = {finding["code"]: finding["values"] for finding in documents.findings_of("stream", key)}
    if "independence-decides" in found:
        basis = [_independent_terms(figures), figures.get("correlations"), figures["tier_achieved"]]
        yield _item(documents, key, "independence", key, basis, reasons=_reasons(figures))
    # Where equality is not claimed, the tier simply counts as missed.
    if (equal := found.get("on-threshold")) and equal["accepted"]:
        yield _item(
            documents, key, "threshold", key, [], tier=equal["tier"], threshold_pct=equal["threshold_pct"]
        )


def _fall_back_claims(documents: Documents) -> Iterator[Item]:
    if any(found["code"] == "independence-decides-fall-back" for found in documents.result["findings"]):
        streams = documents.stream_figures
        basis = {key: _independent_terms(figures) for key, figures in streams.items()}
        reasons = [reason for figures in streams.values() for reason in _reasons(figures)]
        yield _item(documents, "", "independence-fall-back", "", basis, reasons=reasons)


def _instrument_claim(documents: Documents, section: str, claim: Document) -> Item:
    """It rests on the instrument's evidence and history, so a new calibration opens it again."""
    key, stated = claim["instrument"], dict(claim["values"])
    record, reason = documents.dossier["instruments"][key], stated.pop("reason", "")
    steps = record["steps"] if claim["code"] == "expert-judgement" else None
    return _item(
        documents,
        section,
        claim["code"] if claim["code"] in CLAIMS else "statement",
        f"{key}/{claim['code']}",
        [documents.instruments[key]["uncertainty"], record["evidence"], record["calibrations"], steps],
        name=documents.instruments[key].get("name") or key,
        instrument=key,
        reasons=[reason] if reason else [],
        **stated,
    )


def _terms(figures: Document) -> list[Document]:
    return [*figures["terms"], *figures.get("calculation_factors", ())]


def _independent_terms(figures: Document) -> list[list[Any]]:
    fields = ("id", "instrument", "independence_reason")
    return [[term[name] for name in fields] for term in _terms(figures) if not term["correlated"]]


def _reasons(figures: Document) -> list[str]:
    explained = [term for term in _terms(figures) if term["independence_reason"]]
    return [f"{term['name'] or term['id']}: {term['independence_reason']}" for term in explained]
