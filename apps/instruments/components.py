"""The components of a full assessment, as the register keeps them and as a case takes them."""

from dataclasses import asdict, dataclass, replace

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation import CaseError, assess_instrument
from apps.calculation.figures import judged
from apps.calculation.units import span_factor
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.core.findings import fault_text
from apps.instruments.models import LARGEST_FACTOR, Instrument

SIZES = {
    "pct": _("Per cent of the reading (for a store, of its capacity)"),
    "full-scale": _("Per cent of full scale"),
    "absolute": _("An amount, in the instrument’s unit"),
    "readings": _("From repeated readings"),
}
DISTRIBUTIONS = {
    "normal": _("Normal"),
    "rectangular": _("Rectangular"),
    "triangular": _("Triangular"),
    "unknown": _("Unknown, taken as normal"),
}
MOST_READINGS = 1000
# A larger coverage factor is a slip of the hand, and would shrink the uncertainty to nothing.
LARGEST_COVERAGE_FACTOR = 15
LARGEST = {"k": LARGEST_COVERAGE_FACTOR, "in_service_factor": LARGEST_FACTOR}


@dataclass(frozen=True)
class Component:
    name: str
    value: float | None = None
    size: str = "pct"
    full_scale: float | None = None
    readings: list[float] | None = None
    readings_of: str = "mean"
    distribution: str = "normal"
    k: float = 2
    in_service_factor: float = 1
    source: str = ""

    @property
    def is_amount(self) -> bool:
        return self.size in ("full-scale", "absolute")


def components_of(instrument: Instrument) -> list[Component]:
    return [Component(**row) for row in instrument.components]


def has_amounts(instrument: Instrument) -> bool:
    return any(component.is_amount for component in components_of(instrument))


def restated(instrument: Instrument, former_unit: str) -> list[Document]:
    """Its components with their amounts taken from the former unit to its own, where there is a way."""
    factor = span_factor(former_unit, instrument.unit) or 1

    def scaled(row: Component) -> Component:
        if row.size == "absolute" and row.value:
            return replace(row, value=judged(row.value * factor))
        return replace(row, full_scale=judged(row.full_scale * factor)) if row.full_scale else row

    return instrument.components if factor == 1 else [asdict(scaled(c)) for c in components_of(instrument)]


def case_component(component: Component, instrument: Instrument) -> Document:
    document: Document = {"name": component.name, "in_service_factor": component.in_service_factor}
    if component.size == "readings":
        return document | {"readings": component.readings, "readings_of": component.readings_of}
    document |= {"distribution": component.distribution, "k": component.k}
    value = component.value or 0
    if component.size == "pct":
        return document | {"pct": value}
    if instrument.measures_rate:
        # An error in the flow lasts all year, so it weighs on the total as it does on the lowest flow.
        amount = value if component.size == "absolute" else value * (component.full_scale or 0) / 100
        return document | {"pct": amount / (instrument.used_min or 0) * 100}
    if component.size == "absolute":
        return document | {"absolute": value}
    return document | {"full_scale_pct": value, "full_scale": component.full_scale}


def check_component(component: Component, instrument: Instrument) -> None:
    if not component.name:
        raise Refused(gettext("Name the influence."), field="name")
    if component.size not in SIZES:
        raise Refused(gettext("Choose one of the answers."), field="size")
    if component.size == "readings":
        if not 2 <= len(set(component.readings or [])) <= len(component.readings or []) <= MOST_READINGS:
            message = gettext("Give from 2 to %(most)s readings that are not all the same.")
            raise Refused(message % {"most": MOST_READINGS}, field="readings")
    elif not (component.value or 0) > 0:
        raise Refused(gettext("Enter a number above zero."), field="value")
    if component.size == "full-scale" and not (component.full_scale or 0) > 0:
        raise Refused(gettext("Enter a number above zero."), field="full_scale")
    for name, limit in LARGEST.items():
        if getattr(component, name) > limit:
            raise Refused(gettext("This must be at most %(limit)s.") % {"limit": limit}, field=name)
    if component.is_amount and not instrument.unit:
        message = gettext("“%(name)s” is an amount, so the instrument needs its unit.")
        raise Refused(message % {"name": component.name}, field="unit")
    if component.is_amount and instrument.measures_rate and not (instrument.used_min or 0) > 0:
        message = gettext("“%(name)s” weighs most at low flow, so the used range must begin above zero.")
        raise Refused(message % {"name": component.name}, field="used_min")
    basis = {"basis": "components", "components": [case_component(component, instrument)]}
    try:
        assess_instrument(instrument.installation.rulebook, {"uncertainty": basis})
    except CaseError as error:
        fault = error.faults[0]
        raise Refused(fault_text(fault), field=str(fault.location[-1])) from error
