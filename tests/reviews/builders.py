"""Versions under review."""

from django.utils import timezone

from apps.accounts.models import Membership, Organisation
from apps.assessments.actions import freeze
from apps.audit.actions import save_record
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import SECTION, ItemState, Outcome, Review
from tests.assessments.builders import calculated
from tests.measurements.builders import one_meter
from tests.world import make_user


def submitted(world, installation=None, way=None):
    """The review of a new version. An installation with no stream gets one that meets its tier."""
    installation = installation or world.installation
    if not installation.streams.exists():
        one_meter(world, installation)
    calculated(world, installation)
    return Review.objects.get(version=freeze(installation=installation, by=world.editor, way=way))


def section(review, stream=None):
    return review.items.get(code=SECTION, subject=stream.key if stream else "")


def accept_everything(review, by):
    for item in review.items.all():
        reviewing.mark(item=item, state=ItemState.ACCEPTED, by=by)


def approve(review, by, effective_date=None, **terms):
    accept_everything(review, by)
    effective_date = effective_date or timezone.localdate()
    return deciding.decide(
        review=review, outcome=Outcome.APPROVED, by=by, effective_date=effective_date, **terms
    )


def send_back(review, by, reason="Please amend it."):
    return deciding.decide(review=review, outcome=Outcome.RETURNED, by=by, reason=reason)


def require_second_officer(world):
    Organisation.objects.filter(pk=world.authority.pk).update(requires_second_officer=True)


def officer_who_also_operates(world):
    user = make_user("consultant")
    Membership.objects.create(user=user, organisation=world.authority, role="officer")
    Membership.objects.create(user=user, organisation=world.operator, role="editor")
    return user


def change(record, by, **fields):
    """Edits an installation's record as its form would."""
    record.refresh_from_db()
    for name, value in fields.items():
        setattr(record, name, value)
    save_record(record, chain=getattr(record, "installation_id", record.pk), by=by)
