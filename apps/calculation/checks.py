"""The rules of a case that concern several fields at once."""

from collections.abc import Container, Hashable, Iterator, Sequence

from . import units
from .case import (
    FRACTIONS,
    Balance,
    Case,
    Component,
    ComponentsBasis,
    DefaultBasis,
    Factor,
    Formula,
    Input,
    Instrument,
    Measured,
    Named,
    SourceStream,
    SpecificationBasis,
)
from .faults import Fault, Location, fault
from .figures import for_sentence
from .gum.propagation import is_possible
from .rulebooks import Rulebook, rulebook

Faults = Iterator[Fault]


def case_faults(case: Case) -> Faults:
    book = rulebook(case.rulebook)
    known = {instrument.id for instrument in case.instruments}
    yield from _duplicate_ids((), instruments=case.instruments)
    yield from _duplicate_ids((), source_streams=case.source_streams, emission_sources=case.emission_sources)
    for index, instrument in enumerate(case.instruments):
        yield from instrument_faults(instrument, book, ("instruments", index))
    for index, stream in enumerate(case.source_streams):
        yield from _stream(stream, book, case.year, known, ("source_streams", index))
    for index, source in enumerate(case.emission_sources):
        yield from _formula(source.measurement, known, ("emission_sources", index, "measurement"))


def instrument_faults(instrument: Instrument, book: Rulebook, at: Location) -> Faults:
    basis, at = instrument.uncertainty, (*at, "uncertainty")
    if isinstance(basis, SpecificationBasis):
        yield from _exactly_one(basis, at, "mpes_pct", "mpe_pct")
    elif isinstance(basis, DefaultBasis):
        if basis.type not in book.default_instruments:
            yield fault((*at, "type"), "unknown-type", id=basis.type)
        if basis.load_pct[0] > basis.load_pct[1]:
            yield fault((*at, "load_pct"), "load-order")
    elif isinstance(basis, ComponentsBasis):
        yield from _components(basis.components, (*at, "components"))


def _duplicate_ids(at: Location, **lists: Sequence[Named]) -> Faults:
    seen = set()
    for key, parts in lists.items():
        for index, part in enumerate(parts):
            if part.id in seen:
                yield fault((*at, key, index, "id"), "duplicate-id", id=part.id)
            seen.add(part.id)


def _exactly_one(part: object, at: Location, *names: str) -> Faults:
    if sum(getattr(part, name) is not None for name in names) != 1:
        yield fault(at, "exactly-one", choices=", ".join(names))


def _components(components: Sequence[Component], at: Location) -> Faults:
    for index, component in enumerate(components):
        yield from _exactly_one(component, (*at, index), "pct", "absolute", "full_scale_pct", "readings")
        if component.full_scale_pct is not None and component.full_scale is None:
            yield fault((*at, index, "full_scale"), "required")
        if component.full_scale is not None and component.full_scale_pct is None:
            yield fault((*at, index, "full_scale"), "only-with", other="full_scale_pct")


def _measured(part: Measured, known: Container[str], at: Location) -> Faults:
    if part.instrument is not None and part.instrument not in known:
        yield fault((*at, "instrument"), "unknown-instrument", id=part.instrument)
    if part.uncertainty is not None:
        if part.instrument is not None:
            yield fault((*at, "uncertainty"), "not-both", first="instrument", second="uncertainty")
        yield from _components(part.uncertainty, (*at, "uncertainty"))
    if isinstance(part, Input) and part.exact and (part.instrument or part.uncertainty):
        yield fault(
            (*at, "exact"),
            "not-both",
            first="exact",
            second="instrument" if part.instrument else "uncertainty",
        )


def _stream(stream: SourceStream, book: Rulebook, year: int, known: Container[str], at: Location) -> Faults:
    kind = book.stream_types.get(stream.type)
    if kind is None:
        yield fault((*at, "type"), "unknown-type", id=stream.type)
    elif kind.since and year < kind.since:
        yield fault((*at, "type"), "type-too-early", since=kind.since, year=year)
    if stream.fuel is not None and stream.fuel not in book.fuels:
        yield fault((*at, "fuel"), "unknown-type", id=stream.fuel)
    if isinstance(stream.measurement, Balance):
        yield from _balance(stream.measurement, known, (*at, "measurement"))
    else:
        yield from _formula(stream.measurement, known, (*at, "measurement"))

    yield from _duplicate_ids(at, calculation_factors=stream.calculation_factors)
    if {"emission_factor", "carbon_content"} <= {factor.id for factor in stream.calculation_factors}:
        yield fault(
            (*at, "calculation_factors"), "not-both", first="emission_factor", second="carbon_content"
        )
    for index, factor in enumerate(stream.calculation_factors):
        here = (*at, "calculation_factors", index)
        yield from _measured(factor, known, here)
        if factor.id in FRACTIONS and factor.value > 1:
            yield fault((*here, "value"), "at-most", limit=1)
        # The unit is only a label here, so one that claims another scale would mislead.
        if (factor.unit or "").startswith(("GJ", "MJ", "kJ", "%")):
            yield fault((*here, "unit"), "factor-unit")


def _balance(balance: Balance, known: Container[str], at: Location) -> Faults:
    yield from _duplicate_ids(at, lines=balance.lines, stocks=balance.stocks, factors=balance.factors)
    for index, line in enumerate(balance.lines):
        here = (*at, "lines", index)
        yield from _measured(line, known, here)
        if (line.amount is None) == (line.amounts is None):
            yield fault((*here, "amount"), "exactly-one", choices="amount, amounts")
        elif line.amounts is not None and line.count != 1:
            yield fault((*here, "count"), "not-both", first="amounts", second="count")
    for index, stock in enumerate(balance.stocks):
        yield from _measured(stock, known, (*at, "stocks", index))
        for level in ("opening", "closing"):
            if getattr(stock, level) > stock.capacity:
                yield fault(
                    (*at, "stocks", index, level), "above-capacity", capacity=for_sentence(stock.capacity)
                )
    amounts = {part.id for part in (*balance.lines, *balance.stocks)}
    for index, factor in enumerate(balance.factors):
        yield from _measured(factor, known, (*at, "factors", index))
        yield from _factor(factor, amounts, (*at, "factors", index))


def _factor(factor: Factor, amounts: Container[str], at: Location) -> Faults:
    seen = set()
    for index, target in enumerate(factor.applies_to or ()):
        if target not in amounts:
            yield fault((*at, "applies_to", index), "unknown-term", id=target)
        elif target in seen:
            yield fault((*at, "applies_to", index), "duplicate-id", id=target)
        seen.add(target)
    choices = units.FACTOR_UNITS.get(factor.kind)
    unit = units.canonical(factor.unit)
    if choices and unit not in choices and (unit or factor.kind != "moisture"):
        yield fault((*at, "unit"), "not-a-choice", choices=", ".join(choices))
    if factor.kind in ("pressure", "temperature"):
        # The kind already sets the direction. A negative power would invert it a second time.
        if factor.power <= 0:
            yield fault((*at, "power"), "above", limit=0)
    elif factor.reference is not None:
        yield fault((*at, "reference"), "only-with", other="kind = pressure, temperature")
    if factor.ambient is not None and factor.kind != "pressure":
        yield fault((*at, "ambient"), "only-with", other="kind = pressure")


def _formula(formula: Formula, known: Container[str], at: Location) -> Faults:
    yield from _duplicate_ids(at, inputs=formula.inputs)
    named = {name for correlation in formula.correlations for name in correlation.between}
    for index, item in enumerate(formula.inputs):
        yield from _measured(item, known, (*at, "inputs", index))
        if item.id in named and item.instrument and item.correlated:
            yield fault((*at, "inputs", index, "correlated"), "correlated-twice")

    inputs = {item.id for item in formula.inputs}
    pairs: dict[tuple[Hashable, Hashable], float] = {}
    for index, correlation in enumerate(formula.correlations):
        here = (*at, "correlations", index, "between")
        first, second = sorted(correlation.between)
        if unknown := [name for name in correlation.between if name not in inputs]:
            yield fault((*here, correlation.between.index(unknown[0])), "unknown-input", id=unknown[0])
        elif first == second:
            yield fault(here, "self-correlation")
        elif (first, second) in pairs:
            yield fault(here, "duplicate-correlation")
        else:
            pairs[first, second] = correlation.r
    if not is_possible(pairs):
        yield fault((*at, "correlations"), "impossible-correlations")
