"""What can disturb each kind of instrument: the prompts of the check-list and of a full assessment."""

import tomllib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.calculation.rulebooks import Rulebook
from apps.calculation.rulebooks.tables import read_data
from apps.core.errors import Text
from apps.instruments.kinds import FLOW_METERS, Kind, Medium
from apps.instruments.models import Instrument

RANGES: dict[str, tuple[Text, str]] = {
    "range": (_("Measuring range"), ""),
    "ambient-temperature": (_("Temperature of the surroundings"), "°C"),
    "medium-temperature": (_("Temperature of the medium"), "°C"),
    "pressure": (_("Absolute pressure"), "bar"),
    "density": (_("Density"), "kg/m3"),
    "viscosity": (_("Viscosity"), "mm²/s"),
    "moisture": (_("Moisture"), "%"),
    "upstream": (_("Straight pipe before the meter, in diameters"), "D"),
    "downstream": (_("Straight pipe after the meter, in diameters"), "D"),
}
LOWER_LIMIT_ONLY = ("upstream", "downstream")
CONDITIONS: dict[str, Text] = {
    "installed": _("It is installed as the maker prescribes."),
    "medium": _("It is made for this medium."),
    "undisturbed": _("Nothing else disturbs it, such as electromagnetic fields, condensation or deposits."),
    "pulsation": _("The flow does not pulsate."),
    "bubbles": _("The liquid holds no gas bubbles, and neither boils nor sets in the meter."),
    "conversion": _("Temperature and pressure are measured and corrected for."),
    "pipe": _("The pipe’s inner wall is smooth and undamaged."),
    "noise": _("No ultrasonic noise reaches it, as from a control valve."),
    "stress": _("The pipework puts no mechanical stress on it."),
    "vibration": _("It is free of vibration."),
    "resonance": _("Dampers and filters keep resonance and dirt away."),
    "belt": _("The load neither sticks to the belt nor slides on it, also on starting and stopping."),
    "position": _("The whole load stands on the scale, and nothing stays stuck to it."),
    "wind": _("It is sheltered from wind."),
    "filter": _("A filter protects it from dirt in the medium."),
    "oil-level": _("The oil level is checked every year."),
    "maintenance": _("It is serviced every year as the maker prescribes."),
    "throughput": _("It is recalibrated before %(throughput_hours)s hours’ worth of full flow has passed."),
    "inspection": _("It is looked over every year."),
    "lubrication": _("The bearings are lubricated every %(lubrication_months)s months."),
    "overload": _(
        "It never runs above %(overload_pct)s %% of its range for over %(overload_minutes)s minutes."
    ),
    "transmitter": _("The pressure transmitter is calibrated every year."),
    "wear": _("It is checked every year for wear, corrosion and fouling."),
    "corrosion": _("The medium is not corrosive."),
    "transducers": _("The transducers, their contact and the pipe wall are checked every year."),
    "composition": _("The medium’s composition is known."),
    "bluff-body": _("The sensors, the bluff body and the pipe wall are checked every year."),
    "shocks": _("It suffers no pressure shocks."),
    "zero": _("The zero point is checked at an interval of at most %(zero_months)s month(s)."),
    "sensors": _("The sensors and transmitters are checked every year."),
    "batteries": _("The batteries are changed as the maker prescribes."),
}

_LIQUID = ("medium-temperature", "density", "viscosity", "bubbles")
_BY_MEDIUM: dict[str, tuple[str, ...]] = {
    Medium.GAS: ("medium-temperature", "pressure"),
    Medium.LIQUID: _LIQUID,
    Medium.VISCOUS: _LIQUID,
    Medium.SOLID: ("moisture", "vibration"),
}
_BY_KIND: dict[str, tuple[str, ...]] = {
    Kind.TURBINE: ("pulsation",),
    Kind.BELLOWS: ("conversion",),
    Kind.ORIFICE: ("pipe",),
    Kind.VENTURI: ("pipe",),
    Kind.ULTRASONIC: ("noise",),
    Kind.VORTEX: ("pulsation",),
    Kind.CORIOLIS: ("stress", "vibration"),
    Kind.OVAL_GEAR: ("resonance",),
    Kind.BELT_WEIGHER: ("belt", "wind"),
    Kind.WEIGHBRIDGE: ("position", "wind"),
    Kind.SCALE: ("position", "wind"),
}
_ALWAYS = ("installed", "medium", "undisturbed")


@dataclass(frozen=True)
class Prompt:
    """`binding` marks a condition of the default values, and `limits` the range within which they hold."""

    code: str
    binding: bool = False
    limits: tuple[float | None, float | None] = (None, None)


@cache
def annex() -> dict[str, Any]:
    return tomllib.loads(read_data("instrument-conditions.toml"))


def prompts_for(instrument: Instrument) -> list[Prompt]:
    """Ranges first, then conditions."""
    rules, table = annex(), instrument.table
    lengths = rules["straight_lengths"].get(instrument.kind, {})
    limits = rules["limits"].get(instrument.kind, {}) | {code: (low, None) for code, low in lengths.items()}
    conditions = rules["conditions"][table.id] if table else []
    codes = dict.fromkeys(
        [
            *("range", "ambient-temperature", *_BY_MEDIUM.get(instrument.measured_medium, ()), *limits),
            *(*_ALWAYS, *_BY_KIND.get(instrument.kind, ()), *conditions),
        ]
    )
    binding = {*conditions, *limits} - set(rules["waivable"])
    prompts = [Prompt(code, code in binding, tuple(limits.get(code, (None, None)))) for code in codes]
    return sorted(prompts, key=lambda prompt: prompt.code not in RANGES)


def can_be_waived(code: str) -> bool:
    return code not in ("range", *_ALWAYS)


def label_of(code: str, book: Rulebook) -> str:
    if code in RANGES:
        return str(RANGES[code][0])
    figures = annex()["figures"] | {"zero_months": book.value("coriolis_zero_check_months").value}
    return str(CONDITIONS[code]) % figures


def label_without_figures(code: str) -> str:
    """For where the rulebook is not at hand: some conditions have places for its figures."""
    if code in RANGES:
        return str(RANGES[code][0])
    return str(CONDITIONS[code]) % defaultdict(lambda: "…")


def component_prompts(instrument: Instrument) -> list[Text]:
    """Influences that a full assessment of this instrument should consider."""
    general = [_("Specified uncertainty"), _("Calibration"), _("Drift"), _("Use outside the working range")]
    flow = [_("Turbulence and pulsation"), _("Corrosion and deposits")]
    by_medium: dict[str, list[Text]] = {
        Medium.GAS: [_("Compressibility"), _("Condensation")],
        Medium.SOLID: [_("Wind"), _("Vibration"), _("Adhesion"), _("Position of the load")],
    }
    ranges = [RANGES[p.code][0] for p in prompts_for(instrument) if p.code in RANGES and p.code != "range"]
    return [
        *general,
        *ranges,
        *(flow if instrument.kind in FLOW_METERS else []),
        *by_medium.get(instrument.measured_medium, []),
        *([_("Inhomogeneity"), _("Repeatability")] if instrument.kind == Kind.SAMPLING else []),
        _("Electromagnetic fields"),
    ]
