"""How a live instrument's route stands."""

from django import template
from django.utils.translation import gettext_lazy as _

from apps.calibrations import wording
from apps.calibrations.evidence import gaps_of
from apps.calibrations.routes import Route
from apps.core.vocabulary import Status

register = template.Library()


@register.filter
def route_status(route: Route | None) -> Status:
    if route is None:
        return Status(_("No route yet"), "warning")
    if not route.admissible:
        return Status(_("Not admissible"), "bad")
    return Status(_("Evidence missing"), "warning") if gaps_of(route) else Status(_("Ready"), "good")


@register.filter
def route_figure(route: Route | None) -> str:
    return wording.figure(route.result, route.instrument.unit) if route and route.result else ""
