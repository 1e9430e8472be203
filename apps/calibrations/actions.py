from collections.abc import Sequence
from dataclasses import asdict

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import User
from apps.audit.actions import save_record
from apps.audit.verbs import verb
from apps.calibrations.models import Calibration, Competence
from apps.calibrations.points import Point, check_point, deviation_of
from apps.calibrations.signals import calibration_saved
from apps.calibrations.standing import standing_of
from apps.core.errors import Refused
from apps.core.formatting import format_number
from apps.core.validation import check_fields
from apps.installations.access import editing
from apps.instruments.actions import Uploads, attach_all, save_instrument
from apps.instruments.models import Basis, Instrument

WITHDRAWN = verb("calibration.withdrawn", gettext_lazy("Withdrew calibration “%(subject)s”"))
ROUTE_CHOSEN = verb("instrument.route", gettext_lazy("Chose the route of “%(subject)s”"))
MOST_POINTS = 120
SMALLEST_PCT, LARGEST_PCT = 1e-11, 1e4


def save_calibration(
    *,
    calibration: Calibration,
    by: User,
    points: Sequence[Point] | None = None,
    evidence: Uploads | None = None,
) -> Calibration:
    """Add or change it, with the files in `evidence`, by purpose. Without `points` it keeps its own."""
    if points is not None:
        calibration.points = [
            {name: float(value) for name, value in asdict(point).items() if value is not None}
            for point in points
        ]
    change = "added" if calibration._state.adding else "changed"
    with editing(calibration.installation, by):
        check_calibration(calibration)
        calibration.counts = calibration.as_left is not None
        save_record(calibration, chain=calibration.installation_id, by=by)
        attach_all(calibration, evidence, by)
        calibration_saved.send(Calibration, calibration=calibration, change=change, by=by)
    return calibration


def withdraw_calibration(*, calibration: Calibration, reason: str, by: User) -> None:
    if not reason:
        raise Refused(_("Say why it is withdrawn."), field="reason")
    with editing(calibration.installation, by):
        _refuse_withdrawn(calibration)
        calibration.withdrawn_at, calibration.withdrawal_reason = timezone.now(), reason
        check_fields(calibration)
        save_record(calibration, chain=calibration.installation_id, by=by, verb=WITHDRAWN)
        calibration_saved.send(Calibration, calibration=calibration, change="withdrawn", by=by)


def choose_route(*, instrument: Instrument, basis: str, by: User) -> None:
    """A route that is not yet admissible can be chosen, and then blocks submission. It needs a figure."""
    with editing(instrument.installation, by):
        if basis not in Basis.values or standing_of(instrument).route(basis).document is None:
            raise Refused(_("This route has no figure yet, so it cannot be chosen."))
        instrument.basis = basis
        save_instrument(instrument=instrument, by=by, verb=ROUTE_CHOSEN)


def check_calibration(calibration: Calibration) -> None:
    _refuse_withdrawn(calibration)
    check_fields(calibration)
    if calibration.instrument.installation_id != calibration.installation_id:
        raise Refused(_("Choose an instrument of this installation."), field="instrument")
    if calibration.date > timezone.localdate():
        raise Refused(_("This date is in the future."), field="date")
    if calibration.due_date and calibration.due_date <= calibration.date:
        raise Refused(_("The next calibration must be due after this one."), field="due_date")
    if calibration.competence == Competence.SUITABLE and not calibration.suitability:
        raise Refused(_("Say why the laboratory is suitable."), field="suitability")
    if not calibration.points and not calibration.is_check:
        raise Refused(_("Give the points of the calibration."))
    if len(calibration.points) > MOST_POINTS:
        raise Refused(_("A calibration can have at most %(most)s points.") % {"most": MOST_POINTS})
    for point in calibration.point_rows:
        check_point(point)
        for reading in (point.reading, point.reading_as_left):
            deviation = deviation_of(point, reading, calibration.shown_unit)
            if deviation and not SMALLEST_PCT <= deviation.total_pct <= LARGEST_PCT:
                message = _(
                    "The point at %(reference)s is out of all proportion. Check its figures and units."
                )
                raise Refused(message % {"reference": format_number(point.reference)})
    if calibration.as_found and not calibration.as_left:
        raise Refused(_("After an adjustment, give the reading as left for at least two points."))


def _refuse_withdrawn(calibration: Calibration) -> None:
    if calibration.withdrawn_at:
        raise Refused(_("This calibration is withdrawn, and can no longer be changed."))
