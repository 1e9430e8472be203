"""The gates to what an authority may see as well as the operator."""

import uuid

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from apps.accounts.models import Kind, Organisation, User
from apps.assessments.models import Version
from apps.installations.access import note_rights
from apps.installations.models import Installation
from apps.monitoring.models import Notification, YearlyCheck


def check_for(user: User, check_id: uuid.UUID) -> YearlyCheck:
    """The signed check, or 404 where the person may not see it."""
    return get_object_or_404(YearlyCheck.objects.visible_to(user).select_related("installation"), pk=check_id)


def notification_for(user: User, notification_id: uuid.UUID) -> Notification:
    visible = Notification.objects.visible_to(user).select_related("installation", "nonconformity")
    return get_object_or_404(visible, pk=notification_id)


def supervised_by(user: User) -> QuerySet[Installation]:
    """Those that name the person's authority and are more than a draft. Only these can be asked."""
    versions = Version.objects.filter(
        Q(authority=OuterRef("authority")) | Q(authority=None), installation=OuterRef("pk")
    )
    return Installation.objects.filter(
        Exists(versions), authority__in=Organisation.objects.of(user, Kind.AUTHORITY)
    )


def frame_for(user: User, installation: Installation) -> dict[str, object]:
    """The installation's menu for those who may see its live records, and none for an authority."""
    if Installation.objects.visible_to(user).filter(pk=installation.pk).exists():
        return {"installation": note_rights(installation, user), "frame": "installations/base.html"}
    return {"frame": "base.html"}
