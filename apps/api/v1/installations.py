from contextlib import AbstractContextManager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import EDITING_ROLES, Kind, Organisation
from apps.api.endpoints import Records
from apps.api.fields import Related
from apps.api.filters import by_flag, by_id, by_text, by_year
from apps.api.serializers import RecordSerializer
from apps.core.canonical import Document
from apps.installations import actions
from apps.installations.models import Installation


class InstallationSerializer(RecordSerializer):
    fixed = ("operator",)
    writable = (
        *("name", "address", "permit_number", "registry_number", "monitoring_plan", "authority"),
        *("average_emissions_t", "emissions_basis", "n2o_activity"),
        *("rulebook", "year", "simple", "accept_on_threshold"),
    )
    shown = ("category", "low_emitter", "must_submit", "archived_at")

    operator = Related(lambda view: Organisation.objects.of(view.request.user, Kind.OPERATOR))
    authority = Related(
        lambda view: Organisation.objects.filter(kind=Kind.AUTHORITY),
        required=False,
        allow_null=True,
        help_text="Null if it is not on this server.",
    )

    class Meta:
        model = Installation


class Installations(Records):
    """An operator's installations, which its engaged verifiers read. An authority sees only versions."""

    tag = "Installations"
    serializer_class = InstallationSerializer
    lookup_url_kwarg = "installation_id"
    filters = {
        "q": by_text("name__icontains"),
        "permit_number": by_text(),
        "operator": by_id(),
        "year": by_year(),
        "active": by_flag("archived_at__isnull"),
    }

    def admit(self) -> None:
        if self.detail:
            super().admit()
        elif self.is_write and not Organisation.objects.of(self.request.user, Kind.OPERATOR, EDITING_ROLES):
            raise PermissionDenied

    def writing(self) -> AbstractContextManager[Any]:
        return super().writing() if self.detail else transaction.atomic()

    def get_queryset(self) -> QuerySet[Installation]:
        return Installation.objects.visible_to(self.request.user)

    def blank(self) -> Installation:
        return Installation()

    def save(self, record: Installation, values: Document) -> None:
        store = actions.change_installation if self.detail else actions.create_installation
        store(installation=record, by=self.request.user)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def archive(self, request: Request, **_path: Any) -> Response:
        actions.set_installation_archived(installation=self.installation, archived=True, by=request.user)
        return self.show(self.installation)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def restore(self, request: Request, **_path: Any) -> Response:
        actions.set_installation_archived(installation=self.installation, archived=False, by=request.user)
        return self.show(self.installation)
