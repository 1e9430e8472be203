"""Drafts and versions for tests. Jobs are run here and then, so `run_jobs` is not needed."""

from django.utils import timezone

from apps.assessments import actions
from apps.assessments.draft import Draft
from apps.assessments.models import VersionStatus
from apps.assessments.tasks import calculate_draft
from apps.assessments.transitions import move
from tests.measurements.builders import one_meter
from tests.statements.builders import settle


def calculated(world, installation=None, by=None, **options):
    installation = installation or world.installation
    job = actions.calculate(installation=installation, by=by or world.editor, **options)
    calculate_draft(str(job.pk))
    return Draft(installation)


def ready_draft(world, installation=None, by=None, **options):
    """Adds a one-meter stream if there is none, and gives every statement that would block."""
    installation, by = installation or world.installation, by or world.editor
    if not installation.streams.exists():
        one_meter(world, installation, by=by)
    settle(installation, calculated(world, installation, by).documents, by)
    return calculated(world, installation, by, **options)


def frozen(world, installation=None, by=None, **options):
    """Submitted, or finalised where that is the installation's way."""
    draft = ready_draft(world, installation, by)
    return actions.freeze(installation=draft.installation, by=by or world.editor, **options)


def in_force(world, installation=None, effective_date=None):
    """Approved without a review, for tests of what comes after."""
    version = frozen(world, installation)
    to = VersionStatus.APPROVED if version.authority else VersionStatus.RECORDED
    by = world.officer if version.authority else world.editor
    move(version=version, to=to, by=by, effective_date=effective_date or timezone.localdate())
    return version
