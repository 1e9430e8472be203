"""The most usual fuels by name, so that a newcomer need not look up their type. Only ever a suggestion."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text


@dataclass(frozen=True)
class Fuel:
    name: Text
    stream_type: str
    is_gas: bool = False


USUAL_FUELS = (
    Fuel(_("Natural gas"), "other-gaseous-liquid-fuel", is_gas=True),
    Fuel(_("Gasoil"), "commercial-standard-fuel"),
    Fuel(_("Heavy fuel oil"), "other-gaseous-liquid-fuel"),
    Fuel(_("Coal"), "solid-fuel"),
)


def names_a_gas(name: str) -> bool:
    return any(fuel.is_gas and name.casefold() == str(fuel.name).casefold() for fuel in USUAL_FUELS)
