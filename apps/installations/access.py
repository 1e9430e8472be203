"""The gates to an installation's live records: decorators for views, and `editing` for actions."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.accounts.models import EDITING_ROLES, User
from apps.audit.actions import locked
from apps.core.errors import Refused
from apps.installations.models import Installation

View = Callable[..., HttpResponse]


def installation_for(user: User, installation_id: uuid.UUID) -> Installation:
    """The installation with `is_own` and `can_edit` set, or 404 where the user may not see it."""
    visible = Installation.objects.visible_to(user).select_related("operator", "authority")
    return note_rights(get_object_or_404(visible, pk=installation_id), user)


def note_rights(installation: Installation, user: User) -> Installation:
    membership = user.memberships.filter(organisation=installation.operator_id, is_active=True).first()
    installation.is_own = membership is not None
    installation.can_edit = bool(
        membership and membership.role in EDITING_ROLES and not installation.archived_at
    )
    return installation


def _gate(check: Callable[[SignedInRequest, Installation], None]) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def gated(request: SignedInRequest, installation_id: uuid.UUID, **kwargs: Any) -> HttpResponse:
            installation = installation_for(request.user, installation_id)
            check(request, installation)
            return view(request, installation, **kwargs)

        return gated

    return decorate


@_gate
def for_readers(request: SignedInRequest, installation: Installation) -> None:
    """The operator's people and engaged verifiers may look; only editors may post."""
    if request.method not in ("GET", "HEAD"):
        _require_editor(installation)


@_gate
def for_operators(request: SignedInRequest, installation: Installation) -> None:
    """Drafts: the operator's people may look; only editors may post."""
    if not installation.is_own:
        raise Http404
    if request.method not in ("GET", "HEAD"):
        _require_editor(installation)


@_gate
def for_editors(request: SignedInRequest, installation: Installation) -> None:
    _require_editor(installation)


def _require_editor(installation: Installation) -> None:
    if installation.is_own and installation.archived_at:
        raise _archived()
    if not installation.can_edit:
        raise PermissionDenied


@contextmanager
def editing(installation: Installation, by: User, *, even_archived: bool = False) -> Iterator[None]:
    """The transaction of an operator's write: it holds the installation's lock and checks the person."""
    with locked(installation.pk):
        stored = Installation.objects.editable_by(by).filter(pk=installation.pk).values("archived_at").first()
        if stored is None:
            raise PermissionDenied
        if stored["archived_at"] and not even_archived:
            raise _archived()
        yield


def _archived() -> Refused:
    return Refused(_("This installation is archived. Restore it before you change anything."))
