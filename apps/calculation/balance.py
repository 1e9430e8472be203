"""A balance: in − out + opening − closing, each term times the factors that apply to it."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from . import units
from .case import Balance, Factor, Line, Stock
from .factors import Conversion, conversion_of
from .faults import Location, refusal
from .figures import for_sentence
from .gum.variables import Array
from .rulebooks import Rulebook
from .terms import Measurement, Term, TermBuilder

# A balance this small beside its own terms is zero but for floating-point noise.
_CANCELLED = 1e-14


def measure_balance(
    balance: Balance, unit: str | None, build: TermBuilder, book: Rulebook, at: Location
) -> Measurement:
    conversions = [
        conversion_of(factor, book, (*at, "factors", i)) for i, factor in enumerate(balance.factors)
    ]
    multipliers = [conversion.multiplier() for conversion in conversions]
    # Where factors convert the amounts, the quantity's unit says nothing about theirs.
    implied = None if balance.factors else unit
    amounts = [_line(line, implied, build, (*at, "lines", i)) for i, line in enumerate(balance.lines)]
    amounts += [_stock(stock, implied, build, (*at, "stocks", i)) for i, stock in enumerate(balance.stocks)]
    stated_units = [term.part.unit for term, _ in amounts if term.part.unit]
    if stated_units and not unit:
        unit = stated_units[0]

    # Amounts that share their factors are summed first, here and in every Monte Carlo trial.
    bundles: dict[tuple[int, ...], list[tuple[Term, float]]] = {}
    targets = [None if factor.applies_to is None else set(factor.applies_to) for factor in balance.factors]
    for term, here in amounts:
        applied = tuple(i for i, ids in enumerate(targets) if ids is None or term.part.id in ids)
        factors = [balance.factors[i] for i in applied]
        unit_factor = _unit_factor(term.part.unit, factors, unit, here) if stated_units else 1.0
        weight = -unit_factor if term.details["direction"] == "out" else unit_factor
        term.sensitivity = weight * math.prod(multipliers[i] for i in applied)
        term.details |= {
            "factors": [factor.id for factor in factors],
            "unit_factor": unit_factor,
            "effective_value": term.sensitivity * term.details["value"] + 0.0,
        }
        bundles.setdefault(applied, []).append((term, weight))

    terms = [term for term, _ in amounts]
    quantity = _total([term.details["effective_value"] for term in terms], at)
    subtotals = {
        applied: math.fsum(term.details["effective_value"] for term, _ in bundle)
        for applied, bundle in bundles.items()
    }
    factor_terms = []
    for index, (factor, conversion) in enumerate(zip(balance.factors, conversions, strict=True)):
        subtotal = math.fsum(value for applied, value in subtotals.items() if index in applied)
        factor_terms.append(_factor(factor, conversion, subtotal, build, (*at, "factors", index)))

    def model(errors: Mapping[Hashable, Array]) -> Any:
        drawn = [
            c.multiplier(errors.get(term, 0.0)) for c, term in zip(conversions, factor_terms, strict=True)
        ]
        return sum(
            math.prod(
                (drawn[i] for i in applied),
                start=sum(
                    weight * (term.details["value"] + errors.get(term, 0.0)) for term, weight in bundle
                ),
            )
            for applied, bundle in bundles.items()
        )

    return Measurement(quantity, unit, terms + factor_terms, model)


def _line(line: Line, unit: str | None, build: TermBuilder, at: Location) -> tuple[Term, Location]:
    readings: Any = line.amounts if line.amount is None else line.amount
    term = build(line, "line", at, readings, line.count, implied_unit=unit)
    if term.assessed and not (term.variable.relative or term.variable.absolute):
        raise refusal((*at, "instrument" if line.instrument else "uncertainty"), "zero-uncertainty")
    term.details = {"direction": line.direction, "amount": line.amount, "value": term.variable.total}
    return term, at


def _stock(stock: Stock, unit: str | None, build: TermBuilder, at: Location) -> tuple[Term, Location]:
    term = build(stock, "stock", at, stock.capacity, count=2, implied_unit=unit)
    term.details = {
        "direction": "in",
        "capacity": stock.capacity,
        "opening": stock.opening,
        "closing": stock.closing,
        "value": stock.opening - stock.closing,
    }
    return term, at


def _factor(
    factor: Factor, conversion: Conversion, subtotal: float, build: TermBuilder, at: Location
) -> Term:
    term = build(factor, "factor", at, conversion.reading, shifted=bool(conversion.offset))
    term.sensitivity = subtotal * conversion.relative_slope
    term.details = {
        "factor_kind": factor.kind,
        "value": factor.value,
        "absolute_value": conversion.reading,
        "reference": conversion.reference,
        "at_normal_conditions": conversion.at_normal_conditions,
        "power": factor.power,
        "applies_to": factor.applies_to,
        "applies_to_quantity": subtotal,
        "effective_value": conversion.multiplier(),
    }
    return term


def _unit_factor(unit: str | None, factors: Sequence[Factor], target: str | None, at: Location) -> float:
    if not unit:
        raise refusal((*at, "unit"), "unit-missing")
    number = units.conversion(
        units.canonical(unit),
        [(units.canonical(factor.unit), factor.power) for factor in factors],
        units.canonical(target),
        corrected={"pressure", "temperature"} <= {factor.kind for factor in factors},
    )
    if number is None:
        raise refusal((*at, "unit"), "unlike-units", unit=units.symbol(unit), target=units.symbol(target))
    return number


def _total(values: list[float], at: Location) -> float:
    gross = sum(map(abs, values))
    if not math.isfinite(gross):
        raise refusal(at, "out-of-range")
    total = math.fsum(values)
    if abs(total) <= _CANCELLED * gross:
        total = 0.0
    if total <= 0:
        raise refusal(at, "balance-not-positive", quantity=for_sentence(total))
    return total
