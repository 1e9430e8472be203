"""Spots a factor that is about a thousand times off, as when GJ are entered for TJ."""

from collections.abc import Iterator

from . import units
from .case import Balance, Input, SourceStream
from .rulebooks import Fuel, Rulebook

Range = tuple[float, float]

# How far outside Annex VI a value may lie. Its fuels span a factor of 20, so a thousand is always caught.
_MARGIN = 20
_DENSEST_T_PER_M3 = 25
# Roughly the tonnes in one unit. A cubic metre may be of gas or of liquid, and no unit may be any of them.
_TONNES: dict[str, Range] = {
    "t": (1, 1),
    "kg": (1e-3, 1e-3),
    "kt": (1e3, 1e3),
    "l": (1e-3, 1e-3),
    "m3": (1e-3, 1),
    "thousand m3": (1, 1),
    "Nm3": (1e-3, 1e-3),
    "thousand Nm3": (1, 1),
    "": (1e-3, 1),
}


def implausible_factors(stream: SourceStream, unit: str | None, book: Rulebook) -> Iterator[Input]:
    if isinstance(stream.measurement, Balance):
        for density in stream.measurement.factors:
            parts = units.ratio(units.canonical(density.unit)) if density.kind == "density" else None
            if parts and density.value * parts[0].size / parts[1].size > _DENSEST_T_PER_M3:
                yield density

    unit = units.canonical(unit)
    if not unit and book.stream_types[stream.type].quantity == "t":
        unit = "t"
    fuel = book.fuels[stream.fuel] if stream.fuel else None
    per_energy = any(factor.id == "ncv" for factor in stream.calculation_factors)
    carbon = book.value("carbon_to_co2").value
    for factor in stream.calculation_factors:
        value = factor.value * (carbon if factor.id == "carbon_content" else 1)
        if factor.id == "ncv":
            usual = _per_unit(_usual(book, fuel, "ncv_tj_per_t"), unit)
        elif factor.id not in ("emission_factor", "carbon_content"):
            continue
        elif per_energy or unit == "TJ":
            usual = _usual(book, fuel, "emission_factor_t_co2_per_tj")
        elif fuel and fuel.ncv_tj_per_t and fuel.emission_factor_t_co2_per_tj:
            per_tonne = fuel.ncv_tj_per_t * fuel.emission_factor_t_co2_per_tj
            usual = _per_unit((per_tonne / _MARGIN, per_tonne * _MARGIN), unit)
        else:
            # A material may hold next to no carbon, but not several times its own mass.
            usual = _per_unit((0, 5 * carbon), unit)
        if usual and value and not usual[0] <= value <= usual[1]:
            yield factor


def _usual(book: Rulebook, fuel: Fuel | None, column: str) -> Range:
    fuels = [fuel] if fuel and getattr(fuel, column) else book.fuels.values()
    values = [value for entry in fuels if (value := getattr(entry, column))]
    return min(values) / _MARGIN, max(values) * _MARGIN


def _per_unit(per_tonne: Range, unit: str) -> Range | None:
    tonnes = _TONNES.get(unit)
    return (per_tonne[0] * tonnes[0], per_tonne[1] * tonnes[1]) if tonnes else None
