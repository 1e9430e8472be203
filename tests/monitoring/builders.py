"""Checks, non-conformities and notifications. Jobs are run here and then, so `run_jobs` is not needed."""

from datetime import date

from django.utils import timezone

from apps.jobs.models import Job
from apps.monitoring import actions
from apps.monitoring.models import CalibrationCheck, NonConformity
from apps.monitoring.tasks import check_calibrations
from tests.assessments.builders import in_force
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements.builders import one_meter


def this_year():
    return timezone.localdate().year


def last_year(month, day):
    return date(this_year() - 1, month, day)


def run_checks():
    for job in Job.objects.filter(task=check_calibrations.name, status="queued"):
        check_calibrations(str(job.pk))


def approved_meter(world, installation=None, **fields):
    """FT-101 at 1 % on its calibration, alone in "Boiler gas": tier 4, whose limit is 1.5 %."""
    meter = add_instrument(world, "FT-101", "calibration", 1.0, installation=installation, **fields)
    one_meter(world, installation, instrument=meter)
    in_force(world, installation, effective_date=in_days(-10))
    run_checks()
    return meter


def calibrate(world, meter, result_pct=0.5, **fields):
    """Records a calibration, by default yesterday's, and returns its check."""
    calibration = add_calibration(world, meter, result_pct, **{"date": in_days(-1), **fields})
    run_checks()
    return CalibrationCheck.objects.get(calibration=calibration)


def exceedance(world, installation=None, corrective_action="Replace the bearings."):
    nonconformity = calibrate(world, approved_meter(world, installation), 0.9).nonconformity
    if corrective_action:
        nonconformity.corrective_action = corrective_action
        actions.save_nonconformity(nonconformity=nonconformity, by=world.editor)
    return nonconformity


def failure(world, meter, **fields):
    fields = {
        **{"date": in_days(-2), "due_date": in_days(12), "description": "The rotor seized."},
        **{"interim_method": "Boiler output, tier 1.", "corrective_action": "Fit a new rotor.", **fields},
    }
    nonconformity = NonConformity(installation=meter.installation, instrument=meter, **fields)
    return actions.report_failure(nonconformity=nonconformity, by=world.editor)


def sent_notification(world):
    return actions.send_notification(nonconformity=exceedance(world), by=world.editor)


def signed_check(world, year=None, quantities=None, **options):
    """Approves a one-meter version first if there is none."""
    if not world.installation.versions.exists():
        approved_meter(world)
    return actions.sign_check(
        installation=world.installation,
        year=year or this_year(),
        quantities=quantities or {},
        by=world.editor,
        **options,
    )


def requested_check(world):
    check = signed_check(world)
    actions.request_check(installation=world.installation, year=check.year, by=world.officer)
    return check
