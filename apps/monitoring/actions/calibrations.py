"""The product's own work after a calibration. It is safe to repeat."""

import json
import uuid

from django.utils.translation import gettext_lazy

from apps.audit.actions import locked, record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document, canonical_json
from apps.installations.models import Installation
from apps.monitoring.actions.nonconformities import open_nonconformity
from apps.monitoring.after_calibration import examine
from apps.monitoring.baseline import Register, candidates
from apps.monitoring.models import CalibrationCheck, Cause, NonConformity
from apps.monitoring.outcomes import MET, MISSED

CHECKED = {
    MET: verb("calibration.met", gettext_lazy("Found calibration “%(subject)s” within the approved limit")),
    MISSED: verb(
        "calibration.missed", gettext_lazy("Found calibration “%(subject)s” above the approved limit")
    ),
}
# Each batch holds the installation's lock, which people's own saves wait for.
BATCH = 25


def check_next_calibrations(installation_id: uuid.UUID) -> int:
    """Check a batch of the pending ones, oldest first, and say how many that was."""
    # The lock also waits for a write that found this job queued, and so queued none of its own.
    with locked(installation_id):
        installation = Installation.objects.get(pk=installation_id)
        pending = list(
            installation.calibration_checks.filter(is_pending=True).select_related("calibration")[:BATCH]
        )
        if not pending:
            return 0
        versions, register = list(candidates(installation)), Register(installation)
        for check in pending:
            calibration = check.calibration
            calibration.installation = installation
            calibration.instrument = register.by_id[calibration.instrument_id]
            history = list(calibration.instrument.calibrations.counting().defer("points"))
            _store(check, json.loads(canonical_json(examine(calibration, history, versions, register))))
    return len(pending)


def _store(check: CalibrationCheck, document: Document) -> None:
    calibration, outcome, known = check.calibration, document["outcome"], check.nonconformity
    if outcome in CHECKED and document != check.document:
        record_event(chain=check.installation_id, verb=CHECKED[outcome], subject=calibration, by=None)
    # One that was closed while the calibration passed does not cover an exceedance entered afterwards.
    if outcome == MISSED and (known is None or (known.closed_at and check.outcome != MISSED)):
        # Exceedances of one instrument share a notification until that is sent.
        unsent = calibration.instrument.nonconformities.unsent().filter(cause=Cause.CALIBRATION).first()
        check.nonconformity = unsent or open_nonconformity(
            NonConformity(
                installation=calibration.installation,
                cause=Cause.CALIBRATION,
                instrument=calibration.instrument,
                date=calibration.date,
            ),
            by=None,
        )
    check.is_pending, check.outcome, check.document = False, outcome, document
    check.save()
