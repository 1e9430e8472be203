"""Why a route is closed to an instrument. A dossier stores the codes, so they read in any language."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text


class Obstacle(NamedTuple):
    """`page` is the route of the page that mends it, and `step` which of the four steps it fails."""

    text: Text
    page: str
    step: int | None = None


QUESTIONS, STEPS, DETAILS = "route_guide:questions", "instruments:steps", "instruments:edit"
CALIBRATE, COMPONENTS = "calibrations:add", "instruments:components"

OBSTACLES = {
    "not-verified": Obstacle(_("It is not recorded as officially verified for trade."), QUESTIONS),
    "no-legal-limit": Obstacle(_("The legal limit in service is not given."), QUESTIONS),
    "no-verification": Obstacle(_("The end date of its legal verification is not given."), QUESTIONS),
    "verification-lapsed": Obstacle(_("Its legal verification has lapsed."), QUESTIONS),
    "not-calibratable": Obstacle(_("It cannot be calibrated, so it needs a full assessment."), COMPONENTS),
    "no-specification": Obstacle(_("No figure from the maker is given."), QUESTIONS),
    "no-table": Obstacle(_("The guidance has no default value for this type and medium."), DETAILS),
    "no-load": Obstacle(_("The specified and used ranges are needed to find the default value."), STEPS),
    "load-outside-table": Obstacle(_("It runs at loads for which the default value does not hold."), STEPS),
    "no-components": Obstacle(_("No component is given yet."), COMPONENTS),
    "no-starting-figure": Obstacle(_("The route that it starts from has no figure."), COMPONENTS),
    "adds-nothing": Obstacle(
        _("It adds nothing to the route that it starts from. Add a component, or choose that route."),
        COMPONENTS,
    ),
    "no-conditions": Obstacle(_("The source of its operating conditions is not given."), STEPS, 1),
    "no-expert-judgement": Obstacle(
        _("These rules do not accept expert judgement of the conditions."), STEPS, 1
    ),
    "no-medium": Obstacle(_("The medium that it measures is not given."), DETAILS, 2),
    "checklist-open": Obstacle(_("The check-list is not complete."), STEPS, 2),
    "checklist-failed": Obstacle(_("The check-list shows a condition that is not met."), STEPS, 2),
    "no-age": Obstacle(_("Its installation date is needed to check its life span."), DETAILS, 2),
    "too-old": Obstacle(_("It is past its life span."), DETAILS, 2),
    "no-calibration": Obstacle(
        _("No calibration is recorded. A zero or one-point check is none."), CALIBRATE, 3
    ),
    "no-interval": Obstacle(_("It is not known when the next calibration is due."), STEPS, 3),
    "calibration-lapsed": Obstacle(_("Its calibration has lapsed."), CALIBRATE, 3),
    "laboratory": Obstacle(
        _("The laboratory is not shown to be accredited or suitable."), "calibrations:edit", 3
    ),
    "range-unknown": Obstacle(
        _("The used range is not given in a unit that fits the calibration."), STEPS, 3
    ),
    "range-not-covered": Obstacle(_("The calibration does not cover the used range."), CALIBRATE, 3),
    "error-above-figure": Obstacle(_("The calibration left an error larger than this figure."), CALIBRATE, 3),
    "no-procedure": Obstacle(_("No written quality procedure is named."), STEPS, 4),
}
