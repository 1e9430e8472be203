"""The gate to a frozen version."""

import uuid
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from apps.accounts.current import SignedInRequest
from apps.accounts.models import Kind, Organisation, User
from apps.assessments.models import Version
from apps.installations.access import View, note_rights
from apps.installations.models import Installation


def version_for(user: User, version_id: uuid.UUID) -> Version:
    """The version with the person's part in it noted, or 404 where they have none."""
    visible = Version.objects.visible_to(user).select_related("installation__operator", "authority")
    version = get_object_or_404(visible, pk=version_id)
    note_rights(version.installation, user)
    version.sees_installation = (
        version.installation.is_own
        or Installation.objects.visible_to(user).filter(pk=version.installation_id).exists()
    )
    # Nobody reviews the work of an operator that they belong to.
    version.is_reviewer = not version.installation.is_own and (
        Organisation.objects.of(user, Kind.AUTHORITY).filter(versions=version).exists()
    )
    return version


def for_parties(view: View) -> View:
    """The operator, its engaged verifiers and the authority that it went to. Actions check who may write."""

    @wraps(view)
    def gated(request: SignedInRequest, version_id: uuid.UUID, **kwargs: Any) -> HttpResponse:
        return view(request, version_for(request.user, version_id), **kwargs)

    return gated


def page_context(version: Version) -> dict[str, Any]:
    """What `assessments/version_base.html` needs. An authority gets no menu of live records."""
    context: dict[str, Any] = {"version": version, "documents": version.documents, "frame": "base.html"}
    if version.sees_installation:
        context.update(installation=version.installation, frame="installations/base.html")
    return context
