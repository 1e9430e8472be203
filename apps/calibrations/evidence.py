"""What a route needs on file, and what else an instrument lacks before submission."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.calibrations.drift import FEWEST_CALIBRATIONS
from apps.calibrations.obstacles import OBSTACLES, QUESTIONS
from apps.calibrations.routes import Route
from apps.calibrations.standing import Standing
from apps.core.errors import Blocker
from apps.instruments.models import Basis, Instrument
from apps.instruments.purposes import Purpose


def needed_purposes(route: Route) -> list[str]:
    return list(dict.fromkeys(map(str, _needed(route))))


def missing_purposes(route: Route) -> list[str]:
    held = {file.purpose for file in route.standing.files}
    return [purpose for purpose in needed_purposes(route) if purpose not in held]


def _needed(route: Route) -> Iterator[str]:
    instrument, standing = route.instrument, route.standing
    if route.basis == Basis.COMPONENTS:
        if route.start:
            yield from _needed(route.start)
        if instrument.components:
            yield Purpose.ASSESSMENT
        return
    if route.basis == Basis.LEGAL:
        yield Purpose.VERIFICATION
    elif standing.calibration:
        yield Purpose.CERTIFICATE
    if route.basis == Basis.SPECIFICATION:
        yield Purpose.SPECIFICATION
    if route.needs_steps and not all(row["note"] for row in route.checklist):
        yield Purpose.CONDITIONS
    lacks_history = standing.calibration_count < FEWEST_CALIBRATIONS
    if lacks_history and route.result and any(f["code"] == "own-figure" for f in route.result["findings"]):
        yield Purpose.OWN_FIGURE


def page_url(page: str, instrument: Instrument) -> str:
    return reverse(page, args=[instrument.installation_id, instrument.pk])


def obstacles_of(route: Route) -> list[Blocker]:
    """Why the route is closed, each reason with the page that mends it."""
    instrument, calibration = route.instrument, route.standing.calibration
    found = []
    for code in route.obstacles:
        text, page, _step = OBSTACLES[code]
        if page == "calibrations:edit" and calibration:
            url = reverse(page, args=[instrument.installation_id, calibration.pk])
        else:
            url = page_url(page, instrument) + (
                "?all=1" if code in ("no-specification", "not-verified") else ""
            )
        found.append(Blocker(str(text), url))
    return found


def gaps_of(route: Route, *, files_needed: bool = True) -> list[Blocker]:
    """What does not change the figure, yet must be there before submission."""
    instrument, standing = route.instrument, route.standing
    questions = page_url(QUESTIONS, instrument)
    found = []
    if (route.start or route).basis == Basis.LEGAL and not instrument.limit_confirmed:
        found.append(Blocker(_("The national limit in service is not confirmed."), questions))
    if not instrument.calibratable and not instrument.alternative_controls:
        found.append(
            Blocker(_("It cannot be calibrated, and no alternative controls are described."), questions)
        )
    for purpose in missing_purposes(route) if files_needed else []:
        message = _("Not attached yet: %(evidence)s.") % {"evidence": Purpose(purpose).label}
        found.append(Blocker(message, evidence_url(standing, purpose)))
    return found


def evidence_url(standing: Standing, purpose: str) -> str:
    if purpose == Purpose.CERTIFICATE and standing.calibration:
        return f"{standing.calibration.get_absolute_url()}#evidence"
    return f"{standing.instrument.get_absolute_url()}#evidence"
