"""How live instruments stand. The register's pages use these, as a route depends on calibrations."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.utils.translation import gettext_lazy as _

from apps.calibrations import wording
from apps.calibrations.due import due_for
from apps.calibrations.evidence import gaps_of, missing_purposes, needed_purposes, obstacles_of
from apps.calibrations.routes import Route
from apps.calibrations.snapshot import describe_identity, describe_route
from apps.calibrations.standing import standing_of, standings_of
from apps.calibrations.templatetags.frozen_instruments import presented
from apps.core.vocabulary import Status
from apps.instruments.models import Basis, Instrument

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


@register.simple_tag
def standings(instruments: Iterable[Instrument]) -> list[Any]:
    """In the order given."""
    ids = [instrument.pk for instrument in instruments]
    by_id = {
        standing.instrument.pk: standing for standing in standings_of(Instrument.objects.filter(pk__in=ids))
    }
    return [by_id[pk] for pk in ids]


@register.simple_tag
def route_of(instrument: Instrument, basis: str) -> dict[str, Any]:
    return _shown(standing_of(instrument).route(basis))


@register.simple_tag
def steps_of(instrument: Instrument) -> dict[str, Any]:
    """The chosen route if it takes the four steps, else the first with a figure that would."""
    standing = standing_of(instrument)
    bases = (instrument.basis or Basis.LEGAL, Basis.SPECIFICATION, Basis.CALIBRATION, Basis.DEFAULT)
    routes = [route for route in map(standing.route, bases) if route.needs_steps and route.result]
    return {"calibration": standing.calibration, **(_shown(routes[0]) if routes else {})}


@register.simple_tag
def overview(instrument: Instrument) -> dict[str, Any]:
    standing = standing_of(instrument)
    route = standing.chosen
    dues = due_for(Instrument.objects.active().filter(pk=instrument.pk))
    own_files = [file for file in standing.files if file.subject_id == instrument.pk]
    wanted = [purpose for purpose in needed_purposes(route) if purpose != "certificate"] if route else []
    return {
        **(_shown(route) if route else {}),
        "standing": standing,
        "identity": list(wording.identity(describe_identity(instrument))),
        "dues": [due for due in dues if due.date],
        "purposes": list(dict.fromkeys([*wanted, *(file.purpose for file in own_files)])) or [""],
        "missing": missing_purposes(route) if route else [],
    }


def _shown(route: Route) -> dict[str, Any]:
    instrument = route.instrument
    shown = route.result and presented(
        describe_route(route), route.result, instrument.is_own, instrument.book
    )
    return {"route": route, "shown": shown, "obstacles": obstacles_of(route), "gaps": gaps_of(route)}
