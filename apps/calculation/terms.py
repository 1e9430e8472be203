"""A measurement as the propagation sees it: a quantity, and the terms that make it uncertain."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import units
from .case import Input, Measured
from .components import evaluate_components
from .faults import Location
from .gum.propagation import Contribution, Correlations
from .gum.variables import COVERAGE_FACTOR, Array, Effect, Variable
from .instruments import AssessedInstrument

Instruments = Mapping[str, AssessedInstrument]


class Group(NamedTuple):
    """An instrument's group spans the installation. Any other belongs to one stream or source."""

    kind: str  # "instrument", or the kind of the one term in it
    id: str
    owner: str = ""


@dataclass(eq=False, slots=True)
class Term:
    part: Measured
    kind: str  # "line", "stock", "factor", "input" or "calculation-factor"
    owner: str
    variable: Variable
    instrument: AssessedInstrument | None
    components: list[dict[str, Any]]
    reading_unit: str | None = None
    # From the unit of the instrument's absolute components to the reading's. None where there is no way.
    instrument_unit_factor: float | None = 1.0
    sensitivity: float = 0.0
    stated_correlation: bool = False
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def exact(self) -> bool:
        return isinstance(self.part, Input) and self.part.exact

    @property
    def assessed(self) -> bool:
        return bool(self.variable.effects)

    @property
    def has_unlike_units(self) -> bool:
        return self.instrument_unit_factor is None

    @property
    def correlated(self) -> bool:
        return self.part.correlated and not self.stated_correlation

    @property
    def explained(self) -> bool:
        return bool((self.part.independence_reason or "").strip())

    def group(self, correlated: bool) -> Group:
        if correlated and self.part.instrument:
            return Group("instrument", self.part.instrument)
        return Group(self.kind, self.part.id, self.owner)

    def contribution(self, correlated: bool, scale: float = 1.0) -> Contribution:
        size = scale * self.sensitivity * self.variable.standard_uncertainty(correlated)
        return Contribution(self.group(correlated), self, size)

    def reading_pct(self) -> float | None:
        """The expanded uncertainty of one reading; of the average one, where they differ."""
        variable = self.variable
        if not self.assessed or (variable.absolute and not variable.total):
            return None
        fraction = variable.correlated / abs(variable.total) if variable.absolute else variable.relative
        return COVERAGE_FACTOR * 100 * fraction

    def result(self) -> dict[str, Any]:
        part, variable = self.part, self.variable
        own = variable.standard_uncertainty(self.correlated) if self.assessed else None
        return {
            "id": part.id,
            "name": part.label,
            "kind": self.kind,
            "unit": part.unit,
            "instrument": part.instrument,
            "instrument_name": self.instrument.instrument.label if self.instrument else None,
            "reading_unit": self.reading_unit,
            "instrument_unit": self.instrument.instrument.unit if self.instrument else None,
            "instrument_unit_factor": self.instrument_unit_factor,
            "group": self.group(self.correlated).id,
            "group_kind": self.group(self.correlated).kind,
            "correlated": self.correlated,
            "independence_reason": part.independence_reason,
            "exact": self.exact,
            "readings": variable.count,
            **self.details,
            "sensitivity": self.sensitivity,
            "uncertainty_pct": self.reading_pct(),
            "relative_pct": COVERAGE_FACTOR * 100 * variable.relative,
            "absolute": COVERAGE_FACTOR * variable.absolute,
            "standard_uncertainty": own,
            "expanded_uncertainty": None if own is None else COVERAGE_FACTOR * own,
            "contribution": None if own is None else abs(self.sensitivity) * own,
            "components": self.components,
        }


@dataclass(frozen=True)
class TermBuilder:
    owner: str
    instruments: Instruments

    def __call__(
        self,
        part: Measured,
        kind: str,
        at: Location,
        readings: float | Array,
        count: int = 1,
        shifted: bool = False,
        implied_unit: str | None = None,
    ) -> Term:
        instrument = self.instruments[part.instrument] if part.instrument else None
        unit = part.unit or implied_unit
        effects, factor = _effects_in(unit, instrument) if instrument else ((), 1.0)
        rows: list[dict[str, Any]] = []
        if part.uncertainty:
            effects, rows = evaluate_components(part.uncertainty, (*at, "uncertainty"), shifted_scale=shifted)
        return Term(
            part, kind, self.owner, Variable(readings, effects, count), instrument, rows, unit, factor
        )


def _effects_in(unit: str | None, instrument: AssessedInstrument) -> tuple[Sequence[Effect], float | None]:
    """Where either states no unit, the two are taken to agree."""
    own, effects = instrument.instrument.unit, instrument.effects
    if not (own and unit and any(effect.absolute for effect in effects)):
        return effects, 1.0
    factor = units.span_factor(own, unit)
    if factor is None:
        return (), None
    return [Effect(e.distribution, e.relative, e.absolute * factor) for e in effects], factor


@dataclass
class Measurement:
    quantity: float
    unit: str | None
    terms: list[Term]
    # The quantity in each trial, given the errors of the terms that have an uncertainty.
    model: Callable[[Mapping[Hashable, Array]], Array]
    correlations: Correlations = field(default_factory=dict)
    unused: list[Term] = field(default_factory=list)

    def lacking_uncertainty(self) -> list[Term]:
        """Nothing is exact by silence. A silent stock alone counts in the quantity and nowhere else."""
        return [term for term in self.terms if not (term.assessed or term.exact or term.kind == "stock")]

    def is_all_exact(self) -> bool:
        unused = set(self.unused)
        return not any(term.variable.correlated for term in self.terms if term not in unused)


def contributions(
    terms: Sequence[Term], *, worst_case: Callable[[Term], bool] | None = None, scale: float = 1.0
) -> Iterator[Contribution]:
    """`worst_case` picks the terms to treat as correlated whatever they say."""
    for term in terms:
        if term.assessed:
            yield term.contribution(term.correlated or bool(worst_case and worst_case(term)), scale)


def independence_claims(terms: Sequence[Term]) -> list[Term]:
    """The terms for which "not correlated" makes a difference: several readings, or a shared instrument."""
    uses = Counter(term.part.instrument for term in terms if term.instrument)
    return [
        term
        for term in terms
        if term.assessed
        and not term.correlated
        and (term.variable.count > 1 or uses[term.part.instrument] > 1)
    ]


def has_no_stated_correlation(term: Term) -> bool:
    return not term.stated_correlation


def expanded_pct(standard_uncertainty: float, quantity: float) -> float:
    pct = COVERAGE_FACTOR * standard_uncertainty / abs(quantity) * 100
    if not math.isfinite(pct):
        raise OverflowError
    return pct
