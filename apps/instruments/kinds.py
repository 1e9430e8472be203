"""The kinds of instrument, and what the rules hold for each."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Kind(models.TextChoices):
    TURBINE = "turbine", _("Turbine meter")
    ROTOR = "rotor", _("Rotor meter")
    BELLOWS = "bellows", _("Bellows or diaphragm meter")
    ORIFICE = "orifice", _("Orifice meter")
    VENTURI = "venturi", _("Venturi meter")
    ULTRASONIC = "ultrasonic", _("Ultrasonic meter")
    VORTEX = "vortex", _("Vortex meter")
    CORIOLIS = "coriolis", _("Coriolis meter")
    OVAL_GEAR = "oval_gear", _("Oval gear meter")
    EVCI = "evci", _("Volume converter")
    BELT_WEIGHER = "belt_weigher", _("Belt weigher")
    WEIGHBRIDGE = "weighbridge", _("Weighbridge")
    SCALE = "scale", _("Scale")
    LEVEL_GAUGE = "level_gauge", _("Level gauge")
    ANALYSER = "analyser", _("Analyser")
    SAMPLING = "sampling", _("Sampling or survey method")
    OTHER = "other", _("Other instrument")


class Medium(models.TextChoices):
    GAS = "gas", _("Gas")
    LIQUID = "liquid", _("Thin liquid")
    VISCOUS = "viscous", _("Viscous liquid, such as oil")
    SOLID = "solid", _("Solid")


FLOW_METERS = (
    *(Kind.TURBINE, Kind.ROTOR, Kind.BELLOWS, Kind.ORIFICE, Kind.VENTURI),
    *(Kind.ULTRASONIC, Kind.VORTEX, Kind.CORIOLIS, Kind.OVAL_GEAR),
)
WEIGHERS = (Kind.BELT_WEIGHER, Kind.WEIGHBRIDGE, Kind.SCALE)
IMPLIED_MEDIA: dict[str, str] = {
    Kind.BELLOWS: Medium.GAS,
    Kind.EVCI: Medium.GAS,
    **dict.fromkeys(WEIGHERS, Medium.SOLID),
}
# An accuracy class with this prefix is a class of non-automatic scales, whose limit depends on the load.
SCALE_CLASS = "scale-"


def table_type(kind: str, medium: str, clamp_on: bool) -> str:
    """The id that the guidance's table of default values would have for such an instrument."""
    if kind == Kind.EVCI:
        return kind
    if kind == Kind.OVAL_GEAR:
        return f"oval-gear-{'thin' if medium == Medium.LIQUID else medium}"
    phase = Medium.LIQUID.value if medium == Medium.VISCOUS else medium
    return f"{kind}-{phase}" + ("-clamp-on" if clamp_on and phase == Medium.GAS else "")


def class_families(kind: str, medium: str) -> list[str]:
    """The families of legal accuracy classes that such an instrument can belong to."""
    if kind == Kind.EVCI:
        return ["converter"]
    if kind == Kind.BELT_WEIGHER:
        return ["belt-weigher"]
    if kind in WEIGHERS:
        return ["scale", "rail-weighbridge" if kind == Kind.WEIGHBRIDGE else "totaliser"]
    if kind not in (*FLOW_METERS, Kind.OTHER) or medium == Medium.SOLID:
        return []
    if not medium:
        return ["gas-meter", "liquid-meter"]
    return ["gas-meter" if medium == Medium.GAS else "liquid-meter"]
