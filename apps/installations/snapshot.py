"""The installation and its streams as a frozen version describes them."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.errors import Blocker
from apps.installations.models import Installation


def describe_installation(installation: Installation) -> Document:
    return {
        "id": str(installation.pk),
        "name": installation.name,
        "operator": installation.operator.name,
        "authority": installation.authority.name if installation.authority else "",
        "address": installation.address,
        "permit_number": installation.permit_number,
        "registry_number": installation.registry_number,
        "monitoring_plan": installation.monitoring_plan,
        "emissions_basis": installation.emissions_basis,
        "evidence": [attachment.reference for attachment in installation.attachments.of(installation)],
    }


def describe_streams(installation: Installation) -> dict[str, Document]:
    streams = list(installation.streams.active())
    attachments = installation.attachments.by_subject(stream.pk for stream in streams)
    return {
        stream.key: {
            "id": str(stream.pk),
            "name": stream.name,
            "description": stream.description,
            "evidence": [attachment.reference for attachment in attachments[stream.pk]],
        }
        for stream in streams
    }


def blockers(installation: Installation) -> list[Blocker]:
    found = []
    edit_url = reverse("installations:edit", args=[installation.pk])
    if not installation.permit_number:
        found.append(Blocker(_("The installation’s permit number is missing."), edit_url))
    if not installation.monitoring_plan:
        found.append(Blocker(_("The monitoring plan’s reference is missing."), edit_url))
    if not installation.streams.active().exists():
        add_url = reverse("installations:stream_add", args=[installation.pk])
        found.append(Blocker(_("The installation has no source stream yet."), add_url))
    return found
