"""What each kind of conversion factor multiplies an amount by."""

from dataclasses import dataclass
from typing import Any

from . import units
from .case import Factor
from .faults import Location, refusal
from .figures import for_sentence, judged
from .rulebooks import Rulebook


@dataclass(frozen=True)
class Conversion:
    """The multiplier is (intercept + slope × reading) ** power, and the reading is on an absolute scale."""

    reading: float
    power: float
    slope: float = 1.0
    intercept: float = 0.0
    offset: float = 0.0
    reference: float | None = None
    at_normal_conditions: bool = True

    def multiplier(self, error: Any = 0.0) -> Any:
        base = self.intercept + self.slope * (self.reading + error)
        return base if self.power == 1 else base**self.power

    @property
    def relative_slope(self) -> float:
        """The multiplier's derivative by the reading, over the multiplier."""
        return self.power * self.slope / (self.intercept + self.slope * self.reading)


def conversion_of(factor: Factor, book: Rulebook, at: Location) -> Conversion:
    unit = units.canonical(factor.unit)
    if factor.kind == "moisture":
        whole = 100 if unit == "%" else 1
        if factor.value < 0:
            raise refusal((*at, "value"), "at-least", limit=0)
        if factor.value >= whole:
            raise refusal((*at, "value"), "below", limit=whole)
        return Conversion(factor.value, factor.power, slope=-1 / whole, intercept=1)

    offset = units.offset_to_absolute(unit, factor.ambient)
    reading = _above_zero(factor.value, offset, (*at, "value"))
    if factor.kind == "pressure":
        normal = book.value("reference_pressure_kpa").value / units.KILOPASCALS[unit]
        power, shift = factor.power, 0.0  # a reference pressure is always absolute
    elif factor.kind == "temperature":
        normal = book.value("reference_temperature_k").value
        power, shift = -factor.power, offset
    else:
        return Conversion(reading, factor.power, offset=offset)
    reference = (
        normal if factor.reference is None else _above_zero(factor.reference, shift, (*at, "reference"))
    )
    return Conversion(
        reading,
        power,
        slope=1 / reference,
        offset=offset,
        reference=reference,
        at_normal_conditions=abs(judged(reference / normal) - 1) < 1e-3,
    )


def _above_zero(value: float, offset: float, at: Location) -> float:
    if value + offset <= 0:
        raise refusal(at, "above", limit=for_sentence(-offset))
    return value + offset
