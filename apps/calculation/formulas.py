"""A measurement that the operator describes with a formula."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from . import units
from .case import Formula
from .faults import Location, refusal
from .gum.formula import arity, evaluate, linearise
from .gum.parser import FormulaError, Step, parse
from .gum.variables import Array
from .terms import Measurement, Term, TermBuilder


def measure_formula(formula: Formula, unit: str | None, build: TermBuilder, at: Location) -> Measurement:
    named = {name for correlation in formula.correlations for name in correlation.between}
    terms: dict[str, Term] = {}
    for index, item in enumerate(formula.inputs):
        offset = units.offset_to_absolute(units.canonical(item.unit))
        if offset and item.value + offset <= 0:
            raise refusal((*at, "inputs", index, "value"), "above", limit=-offset)
        term = build(item, "input", (*at, "inputs", index), item.value + offset, shifted=bool(offset))
        term.stated_correlation = item.id in named
        term.details = {"value": item.value, "effective_value": item.value + offset}
        terms[item.id] = term

    values = {name: term.variable.total for name, term in terms.items()}
    try:
        steps = parse(formula.formula)
        quantity, sensitivities = linearise(steps, values)
        input_units = {item.id: units.canonical(item.unit) for item in formula.inputs}
        _check_sums(steps, input_units)
        _check_offsets(steps, input_units, values)
    except FormulaError as error:
        raise refusal((*at, "formula"), error.code, **error.values) from None
    if quantity == 0:
        raise refusal((*at, "formula"), "formula-zero")
    for name, sensitivity in sensitivities.items():
        if math.isfinite(sensitivity):
            terms[name].sensitivity = sensitivity
        elif terms[name].variable.correlated:
            raise refusal((*at, "formula"), "formula-no-slope", id=name)

    def model(errors: Mapping[Hashable, Array]) -> Any:
        return evaluate(steps, {name: values[name] + errors.get(term, 0.0) for name, term in terms.items()})

    return Measurement(
        quantity,
        unit,
        list(terms.values()),
        model,
        correlations={
            (terms[item.between[0]].group(False), terms[item.between[1]].group(False)): item.r
            for item in formula.correlations
        },
        unused=[term for name, term in terms.items() if name not in sensitivities],
    )


def _check_sums(steps: Sequence[Step], input_units: Mapping[str, str]) -> None:
    """Follows units through sums only: in a product, any number might be a conversion."""
    known = {*units.UNITS, *units.PRESSURE_UNITS, *units.TEMPERATURE_UNITS}
    stack: list[str] = []
    for step in steps:
        taken = [stack.pop() for _ in range(arity(step))][::-1]
        if step.operation == "input" and input_units[step.text] in known:
            stack.append(units.absolute_unit(input_units[step.text]))
        elif step.operation in ("+", "-", "negate", "abs"):
            if all(taken) and taken[0] != taken[-1]:
                first, second = map(units.symbol, taken)
                raise FormulaError("unlike-sum", first=first, second=second, position=step.position)
            stack.append(taken[0] or taken[-1])
        else:
            stack.append("")


def _check_offsets(
    steps: Sequence[Step], input_units: Mapping[str, str], values: Mapping[str, float]
) -> None:
    """Refuses `t + 273.15` for an input in °C: made absolute twice, it would look half as uncertain."""
    for first, second, last in zip(steps, steps[1:], steps[2:], strict=False):
        if last.operation != "+" or arity(first) or arity(second):
            continue
        for shifted, other in ((first, second), (second, first)):
            offset = (
                units.offset_to_absolute(input_units[shifted.text]) if shifted.operation == "input" else 0
            )
            added = values[other.text] if other.operation == "input" else float(other.text)
            both_shifted = other.operation == "input" and units.offset_to_absolute(input_units[other.text])
            if offset and not both_shifted and math.isclose(added, offset, rel_tol=0.1):
                raise FormulaError("already-absolute", id=shifted.text, constant=other.text)
