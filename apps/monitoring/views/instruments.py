import uuid

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.calibrations.models import Calibration
from apps.installations.access import editing, for_editors, for_readers
from apps.installations.models import Installation
from apps.jobs.running import latest_job
from apps.monitoring.baseline import version_on
from apps.monitoring.tasks import check_calibrations, queue_checks


@for_readers
def outcome(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    """Of the instrument's latest calibration, or of the one that `?calibration=` names."""
    instrument = get_object_or_404(installation.instruments, pk=instrument_id)
    calibration: Calibration | None
    if chosen := request.GET.get("calibration"):
        try:
            calibration = get_object_or_404(instrument.calibrations, pk=chosen)
        except ValidationError:
            raise Http404 from None
    else:
        calibration = instrument.calibrations.counting().first()
    check = installation.calibration_checks.filter(calibration=calibration).first() if calibration else None
    job = latest_job(check_calibrations, installation.pk) if check and check.is_pending else None
    context = {
        "installation": installation,
        "instrument": instrument,
        "calibration": calibration,
        "check": check,
        "has_failed": bool(job and job.has_failed),
        "version": version_on(installation, timezone.localdate()),
        "nonconformities": instrument.nonconformities.open().for_lists(),
    }
    return render(request, "monitoring/instrument.html", context)


@require_POST
@for_editors
def retry(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    instrument = get_object_or_404(installation.instruments, pk=instrument_id)
    with editing(installation, request.user):
        queue_checks(installation, request.user)
    return redirect(instrument)
