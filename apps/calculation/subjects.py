"""The figures and the verdict of one source stream or measured source."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from . import limits, tiers
from .balance import measure_balance
from .case import Balance, EmissionSource, Formula, SourceStream
from .emissions import stream_emissions
from .faults import Location, refusal
from .findings import Finding, finding, has_error
from .formulas import measure_formula
from .gum.propagation import Budget, Row, propagate
from .rulebooks import Requirement, Rulebook
from .terms import (
    Group,
    Instruments,
    Term,
    TermBuilder,
    contributions,
    expanded_pct,
    has_no_stated_correlation,
)


@dataclass(frozen=True)
class Setting:
    """What the whole case settles for each of its streams and sources."""

    book: Rulebook
    category: str
    low_emitter: bool
    equality_meets: bool
    uses_fall_back: bool
    instruments: Instruments


class Subject:
    def __init__(self, part: SourceStream | EmissionSource, setting: Setting, at: Location) -> None:
        self.part, self.setting, self.at = part, setting, at
        self.findings: list[Finding] = []
        self.reasons_missing: list[str] = []
        self.requirement = self._requirement()

        build, here = TermBuilder(part.id, setting.instruments), (*at, "measurement")
        if isinstance(part.measurement, Balance):
            self.measurement = measure_balance(part.measurement, part.unit, build, setting.book, here)
        else:
            self.measurement = measure_formula(part.measurement, part.unit, build, here)
        self.quantity, self.terms = self.measurement.quantity, self.measurement.terms
        if not limits.SMALLEST_QUANTITY <= abs(self.quantity) <= limits.LARGEST_QUANTITY:
            raise refusal(here, "out-of-range")

        self.factors: list[Term] = []
        if isinstance(part, SourceStream):
            self.emissions_t, self.factors = stream_emissions(part, self.quantity, build, setting.book, at)
        else:
            self.emissions_t = (-part.emissions_t if part.gas == "CO2-transfer" else part.emissions_t) + 0.0

        self.budget: Budget | None = None
        self.uncertainty_pct: float | None = None
        self.worst_case_pct: float | None = None
        is_unknown = self.measurement.lacking_uncertainty() or any(t.has_unlike_units for t in self.terms)
        if not (is_unknown or self.measurement.is_all_exact()):
            self.budget = propagate(contributions(self.terms), self.measurement.correlations)
            self.uncertainty_pct = expanded_pct(self.budget.standard_uncertainty, self.quantity)
            self.worst_case_pct = self.pct_if_correlated(has_no_stated_correlation)
        self.tier = self.tier_for(self.uncertainty_pct)

    def _requirement(self) -> Requirement:
        part, setting = self.part, self.setting
        situation = (part.size_class, setting.category, setting.low_emitter, part.method == "fall-back")
        if isinstance(part, SourceStream):
            return setting.book.stream_requirement(part.type, *situation)
        return setting.book.source_requirement(part.gas, *situation)

    def pct_if_correlated(self, chosen: Callable[[Term], bool]) -> float:
        budget = propagate(contributions(self.terms, worst_case=chosen), self.measurement.correlations)
        return expanded_pct(budget.standard_uncertainty, self.quantity)

    def tier_for(self, uncertainty_pct: float | None) -> int | None:
        return tiers.tier_achieved(uncertainty_pct, self.requirement.thresholds, self.setting.equality_meets)

    def report(self, code: str, reference: str, /, **values: Any) -> None:
        self.findings.append(
            finding(code, self.at, id=self.part.id, name=self.part.label, reference=reference, **values)
        )

    @property
    def incomplete(self) -> bool:
        used = (term.instrument for term in (*self.terms, *self.factors))
        return has_error(self.findings) or any(item and not item.admissible for item in used)

    def result(self) -> dict[str, Any]:
        part, requirement, budget = self.part, self.requirement, self.budget
        formula = part.measurement if isinstance(part.measurement, Formula) else None
        return {
            "id": part.id,
            "name": part.label,
            **({"type": part.type} if isinstance(part, SourceStream) else {"gas": part.gas}),
            "class": part.size_class,
            "method": part.method,
            "quantity": self.quantity,
            "unit": self.measurement.unit,
            "standard_uncertainty": budget.standard_uncertainty if budget else None,
            "uncertainty_pct": self.uncertainty_pct,
            "worst_case_pct": self.worst_case_pct,
            "emissions_t": self.emissions_t,
            "tier_achieved": self.tier,
            "tier_required": requirement.tier,
            "worst_case_tier": self.tier_for(self.worst_case_pct),
            "lowest_excusable_tier": requirement.lowest_excusable_tier,
            "threshold_required_pct": requirement.threshold_pct,
            "thresholds": {str(tier): limit for tier, limit in requirement.thresholds.items()},
            "requirement": {
                "reason": requirement.reason,
                "reference": requirement.reference,
                "assumed": requirement.assumed,
            },
            "verdict": tiers.verdict(
                self.tier,
                requirement,
                incomplete=self.incomplete,
                measured_source=isinstance(part, EmissionSource),
            ),
            "independence_reasons_missing": self.reasons_missing,
            "formula": formula.formula if formula else None,
            "correlations": [item.model_dump() for item in formula.correlations] if formula else [],
            "covariance": budget.covariance if budget else None,
            "terms": [term.result() for term in self.terms],
            "calculation_factors": [term.result() for term in self.factors],
            "budget": [budget_row(row) for row in budget.rows] if budget else [],
        }


def members_of(row: Row) -> list[Term]:
    return cast(list[Term], row.members)


def budget_row(row: Row) -> dict[str, Any]:
    group, members = cast(Group, row.group), members_of(row)
    instrument = members[0].instrument if group.kind == "instrument" else None
    return {
        "id": group.id,
        "name": instrument.instrument.label if instrument else members[0].part.label,
        "kind": group.kind,
        "members": [term.part.id for term in members],
        "standard_uncertainty": row.standard_uncertainty,
        "share_pct": row.share * 100,
    }
