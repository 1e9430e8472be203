"""The units that a case can convert between. The tuples and `FACTOR_UNITS` are the choices for forms."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple


class Unit(NamedTuple):
    kind: str
    size: float  # in the kind's first unit


UNITS = {
    "t": Unit("mass", 1),
    "kg": Unit("mass", 1e-3),
    "kt": Unit("mass", 1e3),
    "m3": Unit("volume", 1),
    "l": Unit("volume", 1e-3),
    "thousand m3": Unit("volume", 1e3),
    "Nm3": Unit("normal volume", 1),
    "thousand Nm3": Unit("normal volume", 1e3),
    "TJ": Unit("energy", 1),
    "GJ": Unit("energy", 1e-3),
    "MJ": Unit("energy", 1e-6),
    "MWh": Unit("energy", 3.6e-3),
    "kWh": Unit("energy", 3.6e-6),
}
KILOPASCALS = {
    "bar": 100.0,
    "barg": 100.0,
    "kPa": 1.0,
    "kPag": 1.0,
    "mbar": 0.1,
    "mbarg": 0.1,
    "MPa": 1e3,
    "MPag": 1e3,
}
ZERO_CELSIUS_K = 273.15
STANDARD_ATMOSPHERE_KPA = 101.325

QUANTITY_UNITS = tuple(UNITS)
DENSITY_UNITS = ("t/m3", "kg/l", "kg/m3", "t/l", "kg/Nm3", "t/Nm3", "t/thousand m3", "t/thousand Nm3")
PRESSURE_UNITS = tuple(KILOPASCALS)
TEMPERATURE_UNITS = ("degC", "K")
MOISTURE_UNITS = ("%", "fraction")
FACTOR_UNITS = {
    "density": DENSITY_UNITS,
    "pressure": PRESSURE_UNITS,
    "temperature": TEMPERATURE_UNITS,
    "moisture": MOISTURE_UNITS,
}


def canonical(unit: str | None) -> str:
    """The spelling that the tables use. No unit is the empty string."""
    return (unit or "").strip().replace("³", "3").replace("°C", "degC")


def symbol(unit: str | None) -> str:
    """The spelling for pages."""
    return (unit or "").replace("m3", "m³").replace("degC", "°C")


def kind_of(unit: str) -> str | None:
    return UNITS[unit].kind if unit in UNITS else None


def is_gauge(unit: str) -> bool:
    return unit in KILOPASCALS and unit.endswith("g")


def absolute_unit(unit: str) -> str:
    return "K" if unit == "degC" else unit[:-1] if is_gauge(unit) else unit


def offset_to_absolute(unit: str, ambient: float | None = None) -> float:
    """What must be added to a value in this unit before it can be a factor."""
    if is_gauge(unit):
        return STANDARD_ATMOSPHERE_KPA / KILOPASCALS[unit] if ambient is None else ambient
    return ZERO_CELSIUS_K if unit == "degC" else 0.0


def span_factor(unit: str, target: str) -> float | None:
    """What takes a difference, such as an uncertainty, to the target unit; None for unlike kinds.

    A difference has no zero point, so 1 °C is 1 K and 1 barg is 1 bar.
    """
    source, goal = _span(canonical(unit)), _span(canonical(target))
    return source.size / goal.size if source.kind == goal.kind else None


def _span(unit: str) -> Unit:
    above, slash, below = unit.partition("/")
    if slash:
        amount, per = _span(above), _span(below)
        kind = "fraction" if amount.kind == per.kind else f"{amount.kind}/{per.kind}"
        return Unit(kind, amount.size / per.size)
    if unit in TEMPERATURE_UNITS:
        return Unit("temperature", 1)
    if unit in KILOPASCALS:
        return Unit("pressure", KILOPASCALS[unit])
    if unit in MOISTURE_UNITS:
        return Unit("fraction", 0.01 if unit == "%" else 1)
    return UNITS.get(re.sub(r" C(O2|O₂)?$", "", unit), Unit(f"“{unit}”", 1))


def ratio(unit: str) -> tuple[Unit, Unit] | None:
    above, _, below = unit.partition("/")
    return (UNITS[above], UNITS[below]) if above in UNITS and below in UNITS else None


def conversion(unit: str, factors: Sequence[tuple[str, float]], target: str, corrected: bool) -> float | None:
    """The number that takes an amount times its factors (unit, power) to the target; None for unlike kinds.

    A volume that is `corrected` for pressure and temperature may count as a normal volume.
    """
    ratios = [(parts, power) for name, power in factors if (parts := ratio(name))]
    if unit not in UNITS or target not in UNITS:
        return 1.0 if unit == target and not ratios else None
    size = UNITS[unit].size / UNITS[target].size
    kinds: defaultdict[str, float] = defaultdict(float)
    for (above, below), power in ratios:
        size *= (above.size / below.size) ** power
        kinds[above.kind] += power
        kinds[below.kind] -= power
    kinds[UNITS[unit].kind] += 1
    kinds[UNITS[target].kind] -= 1
    left = {kind: power for kind, power in kinds.items() if power}
    return size if not left or (corrected and left == {"volume": 1, "normal volume": -1}) else None
