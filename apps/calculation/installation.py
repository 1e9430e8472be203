"""The whole installation: its emissions, their uncertainty, the fall-back limit and the class limits."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from .case import EmissionSource, Installation, SourceStream
from .figures import judged
from .findings import Finding, finding, listed
from .gum.propagation import Budget, Contribution, propagate
from .subjects import Setting, Subject, budget_row, members_of
from .terms import Term, contributions, expanded_pct, has_no_stated_correlation, independence_claims

_AT = ("installation",)


def assess_installation(
    installation: Installation, subjects: Sequence[Subject], setting: Setting
) -> tuple[dict[str, Any], list[Finding]]:
    emissions = _sum([subject.emissions_t for subject in subjects])
    result: dict[str, Any] = {
        "name": installation.name,
        "category": setting.category,
        "low_emitter": setting.low_emitter,
        "must_submit": setting.book.must_submit(setting.low_emitter, installation.simple),
        "equality_meets_tier": setting.equality_meets,
        "emissions_t": emissions,
        "standard_uncertainty": None,
        "uncertainty_pct": None,
        "worst_case_pct": None,
        "budget": [],
        "fall_back": None,
    }
    if emissions and all(subject.budget for subject in subjects):
        budget, worst = _budget(subjects, None), _budget(subjects, has_no_stated_correlation)
        result |= {
            "standard_uncertainty": budget.standard_uncertainty,
            "uncertainty_pct": expanded_pct(budget.standard_uncertainty, emissions),
            "worst_case_pct": expanded_pct(worst.standard_uncertainty, emissions),
            "budget": _budget_rows(budget, subjects),
        }
    findings: list[Finding] = []
    if setting.uses_fall_back:
        result["fall_back"] = _fall_back(result, subjects, setting, findings)
    # Transferred CO2 is neither subtracted from this total nor added to it.
    emitting = [
        s for s in subjects if not (isinstance(s.part, EmissionSource) and s.part.gas == "CO2-transfer")
    ]
    result["total_absolute_t"] = _absolute_sum(emitting)
    result["class_limits"] = _class_limits(subjects, emitting, setting, findings)
    return result, findings


def _sum(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return math.fsum(known) if len(known) == len(values) else None


def _absolute_sum(subjects: Sequence[Subject]) -> float | None:
    return _sum([None if subject.emissions_t is None else abs(subject.emissions_t) for subject in subjects])


def _budget(subjects: Sequence[Subject], worst_case: Callable[[Term], bool] | None) -> Budget:
    parts: list[Contribution] = []
    for subject in subjects:
        per_unit = (subject.emissions_t or 0.0) / subject.quantity
        parts += contributions(subject.terms, worst_case=worst_case, scale=per_unit)
        parts += contributions(subject.factors, worst_case=worst_case)
    return propagate(parts, {pair: r for s in subjects for pair, r in s.measurement.correlations.items()})


def _budget_rows(budget: Budget, subjects: Sequence[Subject]) -> list[dict[str, Any]]:
    """Ids of terms repeat between streams, so here a row also says whose it is."""
    labels = {subject.part.id: subject.part.label for subject in subjects}
    rows = []
    for row in budget.rows:
        entry, members = budget_row(row), members_of(row)
        entry["members"] = [f"{term.owner}.{term.part.id}" for term in members]
        entry["subjects"] = list(dict.fromkeys(term.owner for term in members))
        if entry["kind"] != "instrument":
            entry |= {"id": entry["members"][0], "name": f"{labels[members[0].owner]}: {entry['name']}"}
        rows.append(entry)
    return rows


def _fall_back(
    result: dict[str, Any], subjects: Sequence[Subject], setting: Setting, findings: list[Finding]
) -> dict[str, Any]:
    rule = setting.book.value("fall_back_limit_pct")
    limit = float(rule.value[setting.category])
    if result["uncertainty_pct"] is None or any(subject.incomplete for subject in subjects):
        return {"limit_pct": limit, "met": None}
    met = judged(result["uncertainty_pct"]) <= limit
    values = {"limit_pct": limit, "reference": rule.source}
    if not met:
        findings.append(finding("fall-back-limit-exceeded", _AT, category=setting.category, **values))
    elif judged(result["worst_case_pct"]) > limit:
        _ask_for_reasons(subjects, result["emissions_t"], limit)
        findings.append(
            finding("independence-decides-fall-back", _AT, correlated_pct=result["worst_case_pct"], **values)
        )
    return {"limit_pct": limit, "met": met}


def _ask_for_reasons(subjects: Sequence[Subject], emissions: float, limit: float) -> None:
    """Independence that keeps the limit needs its reasons, unless the explained claims keep it alone."""
    claims = independence_claims([term for s in subjects for term in (*s.terms, *s.factors)])
    unexplained = {term for term in claims if not (term.explained or term.stated_correlation)}
    budget = _budget(subjects, unexplained.__contains__)
    if judged(expanded_pct(budget.standard_uncertainty, emissions)) > limit:
        for subject in subjects:
            ids = [term.part.id for term in (*subject.terms, *subject.factors) if term in unexplained]
            subject.reasons_missing = list(dict.fromkeys(subject.reasons_missing + ids))


def _class_limits(
    subjects: Sequence[Subject], emitting: Sequence[Subject], setting: Setting, findings: list[Finding]
) -> list[dict[str, Any]]:
    streams = [subject for subject in subjects if isinstance(subject.part, SourceStream)]
    sets = [
        ("streams", name, [s for s in streams if s.part.size_class == name])
        for name in ("de-minimis", "minor")
    ]
    sets += [("source", "minor", [s]) for s in subjects[len(streams) :] if s.part.size_class == "minor"]
    total = _absolute_sum(emitting)
    known_total = math.fsum(abs(subject.emissions_t or 0.0) for subject in emitting)

    rows = []
    for scope, name, members in sets:
        # While some emissions are unknown, so is the limit; but it lies between these two.
        least = setting.book.class_limit_t(name, known_total)
        most = least if total is not None else setting.book.class_limit_t(name, math.inf)
        whole, known = _absolute_sum(members), math.fsum(abs(s.emissions_t or 0.0) for s in members)
        exceeded: bool | None = None
        if judged(known) >= judged(most):
            exceeded = True
        elif whole is not None and judged(whole) < judged(least):
            exceeded = False
        rule = setting.book.class_rule(name)
        at = members[0].at if scope == "source" else _AT
        reference = setting.book.reference("source-classes") if scope == "source" else rule.source
        values = {"terms": listed([s.part.label for s in members]), "reference": reference, "class": name}
        if exceeded:
            findings.append(finding("class-limit-exceeded", at, sum_t=known, limit_t=most, **values))
        elif exceeded is None:
            findings.append(finding("class-limit-unchecked", at, **values))
        rows.append(
            {
                "class": name,
                "scope": scope,
                "members": [subject.part.id for subject in members],
                "sum_t": whole,
                "limit_t": least if least == most else None,
                "exceeded": exceeded,
                "reference": reference,
                "assumed": rule.assumed,
            }
        )
    return rows
