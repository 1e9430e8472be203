"""A stream's emissions from its quantity and its calculation factors."""

import math

from .case import CalculationFactor, SourceStream
from .faults import Location, refusal
from .rulebooks import Rulebook
from .terms import Term, TermBuilder


def stream_emissions(
    stream: SourceStream, quantity: float, build: TermBuilder, book: Rulebook, at: Location
) -> tuple[float | None, list[Term]]:
    """The signed emissions, and the factors as terms whose sensitivities are in t CO2."""
    factors = stream.calculation_factors
    lines = [_line(factor, book) for factor in factors]
    multipliers = [multiplier for multiplier, _ in lines]
    sign = -1 if stream.output else 1
    calculable = any(factor.id in ("emission_factor", "carbon_content") for factor in factors)
    emissions: float | None
    if stream.emissions_t is not None:
        emissions = sign * stream.emissions_t + 0.0
    else:
        emissions = sign * quantity * math.prod(multipliers) + 0.0 if calculable else None

    terms = []
    for index, (factor, (multiplier, slope)) in enumerate(zip(factors, lines, strict=True)):
        here = (*at, "calculation_factors", index)
        term = build(factor, "calculation-factor", here, factor.value, implied_unit=_unit(factor, stream))
        term.details = {"value": factor.value, "effective_value": multiplier}
        if emissions and multiplier:
            term.sensitivity = emissions * slope / multiplier
        elif emissions and term.variable.correlated:
            raise refusal((*here, "value"), "emissions-contradict")
        elif calculable and not multiplier:
            # Fuel that is wholly biomass emits nothing, yet its fraction's uncertainty still counts.
            term.sensitivity = (
                sign * quantity * slope * math.prod(multipliers[:index] + multipliers[index + 1 :])
            )
        terms.append(term)
    return emissions, terms


def _line(factor: CalculationFactor, book: Rulebook) -> tuple[float, float]:
    """What the factor multiplies the emissions by, and that multiplier's slope."""
    if factor.id == "biomass_fraction":
        return 1 - factor.value, -1.0
    slope = book.value("carbon_to_co2").value if factor.id == "carbon_content" else 1.0
    return slope * factor.value, slope


def _unit(factor: CalculationFactor, stream: SourceStream) -> str | None:
    if factor.id == "ncv":
        return stream.unit and f"TJ/{stream.unit}"
    if factor.id not in ("emission_factor", "carbon_content"):
        return "fraction"
    per = "TJ" if any(other.id == "ncv" for other in stream.calculation_factors) else stream.unit
    return per and f"t {'CO2' if factor.id == 'emission_factor' else 'C'}/{per}"
