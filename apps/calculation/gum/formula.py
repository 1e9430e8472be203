"""Evaluates a parsed formula: at a point with exact sensitivities, or over arrays of trials."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .parser import FormulaError, Step

MAX_EXPONENT = 100


class _Operation(NamedTuple):
    at_point: Callable[..., float]
    over_arrays: Callable[..., Any]
    slopes: tuple[Callable[..., float], ...]  # one partial derivative for each argument


def _power(base: float, exponent: float) -> float:
    if abs(exponent) > MAX_EXPONENT:
        raise FormulaError("formula-exponent", limit=MAX_EXPONENT)
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    return math.pow(base, exponent)


_OPERATIONS = {
    "+": _Operation(operator.add, np.add, (lambda a, b: 1, lambda a, b: 1)),
    "-": _Operation(operator.sub, np.subtract, (lambda a, b: 1, lambda a, b: -1)),
    "*": _Operation(operator.mul, np.multiply, (lambda a, b: b, lambda a, b: a)),
    "/": _Operation(operator.truediv, np.divide, (lambda a, b: 1 / b, lambda a, b: -a / b / b)),
    "**": _Operation(
        _power,
        np.power,
        (
            lambda a, b: b * math.pow(a, b - 1) if b else 0,
            lambda a, b: 0 if a == 0 and b > 0 else math.pow(a, b) * math.log(a),
        ),
    ),
    "negate": _Operation(operator.neg, np.negative, (lambda a: -1,)),
    "sqrt": _Operation(math.sqrt, np.sqrt, (lambda a: 0.5 / math.sqrt(a),)),
    "exp": _Operation(math.exp, np.exp, (math.exp,)),
    "log": _Operation(math.log, np.log, (lambda a: 1 / a,)),
    "sin": _Operation(math.sin, np.sin, (math.cos,)),
    "cos": _Operation(math.cos, np.cos, (lambda a: -math.sin(a),)),
    "tan": _Operation(math.tan, np.tan, (lambda a: 1 / math.cos(a) ** 2,)),
    # At zero the slope is 1 in size on either side. Calling it 0 would drop an uncertainty.
    "abs": _Operation(abs, np.abs, (lambda a: -1 if a < 0 else 1,)),
}


def arity(step: Step) -> int:
    return len(_OPERATIONS[step.operation].slopes) if step.operation in _OPERATIONS else 0


def linearise(steps: Sequence[Step], inputs: Mapping[str, float]) -> tuple[float, dict[str, float]]:
    """The value, and its derivative by each input that is used (not finite where none exists)."""
    values: list[float] = []
    arguments: list[list[int]] = []
    stack: list[int] = []
    for step in steps:
        taken = [stack.pop() for _ in range(arity(step))][::-1]
        stack.append(len(values))
        values.append(_value(step, [values[index] for index in taken], inputs))
        arguments.append(taken)

    # The chain rule, from the result back to the inputs.
    sensitivities: dict[str, float] = {}
    slopes = [1.0] * len(steps)
    for index in reversed(range(len(steps))):
        step = steps[index]
        if step.operation == "input":
            sensitivities[step.text] = sensitivities.get(step.text, 0.0) + slopes[index]
        at = [values[argument] for argument in arguments[index]]
        for position, argument in enumerate(arguments[index]):
            try:
                slopes[argument] = slopes[index] * _OPERATIONS[step.operation].slopes[position](*at)
            except (ArithmeticError, ValueError):
                slopes[argument] = math.nan
    return values[-1], sensitivities


def _value(step: Step, arguments: list[float], inputs: Mapping[str, float]) -> float:
    if step.operation == "input":
        if step.text not in inputs:
            raise FormulaError("formula-unknown-input", text=step.text[:40])
        return inputs[step.text]
    try:
        value = _OPERATIONS[step.operation].at_point(*arguments) if arguments else float(step.text)
    except FormulaError:
        raise
    except ZeroDivisionError:
        raise FormulaError("division-by-zero", position=step.position) from None
    except ValueError:
        raise FormulaError("formula-undefined", text=step.text, position=step.position) from None
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        raise FormulaError("out-of-range")
    return value


def evaluate(steps: Sequence[Step], inputs: Mapping[str, Any]) -> Any:
    """The value for each trial; NaN or infinity where a trial leaves the formula's domain."""
    stack: list[Any] = []
    for step in steps:
        if step.operation == "input":
            stack.append(inputs[step.text])
        elif step.operation == "number":
            stack.append(float(step.text))
        else:
            taken = [stack.pop() for _ in range(arity(step))][::-1]
            stack.append(_OPERATIONS[step.operation].over_arrays(*taken))
    return stack[0]
