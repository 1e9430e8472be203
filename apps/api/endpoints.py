"""What the resources' views share: who is let in, one transaction for each write, and filtered lists."""

import copy
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from rest_framework import mixins, serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from apps.api.idempotency import once
from apps.api.serializers import Strict
from apps.assessments.access import version_for
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.core.models import Record
from apps.installations.access import editing, installation_for
from apps.installations.actions import delete

# These classes have comments, not docstrings, which the OpenAPI document would hand down to every operation.


class Endpoint(GenericViewSet):
    tag = ""
    # A list's query parameters. Each field's `source` is its look-up.
    filters: dict[str, serializers.Field] = {}
    # False where even a POST changes no record, and so is open to every reader.
    changes_records = True
    lookup_value_converter = "uuid"
    http_method_names = ["get", "head", "post", "put", "patch", "delete"]

    def admit(self) -> None:
        """Fetch what the path names. Raise Http404 or PermissionDenied to turn the person away."""

    def writing(self) -> AbstractContextManager[Any]:
        return transaction.atomic()

    @property
    def is_write(self) -> bool:
        return self.changes_records and self.request.method not in SAFE_METHODS

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method not in self.allowed_methods:
            return
        self.admit()
        if self.is_write:
            if request.auth.read_only:
                raise PermissionDenied(_("This token is read-only."))
            method = request.method.lower()
            setattr(self, method, partial(self._write, getattr(self, method)))

    def _write(self, handler: Callable[..., Response], request: Request, **kwargs: Any) -> HttpResponse:
        # Read now, so that a slow upload holds no lock.
        request.data  # noqa: B018
        with self.writing():
            return once(request, lambda: handler(request, **kwargs))

    def given(self, serializer: type[serializers.Serializer], data: Any = None, **options: Any) -> Document:
        """The checked values of the body, or of `data`."""
        data = self.request.data if data is None else data
        reader = serializer(data=data, context=self.get_serializer_context(), **options)
        reader.is_valid(raise_exception=True)
        return dict(reader.validated_data)

    def show(self, instance: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(instance).data, status)

    @classmethod
    def filter_serializer(cls) -> type[serializers.Serializer]:
        return type("Filters", (Strict,), dict(cls.filters))

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.action != "list":
            return queryset
        query = {k: v for k, v in self.request.query_params.items() if k not in ("page", "page_size")}
        order = queryset.query.order_by or queryset.model._meta.ordering or ["created_at"]
        return queryset.filter(**self.given(self.filter_serializer(), query)).order_by(*order, "pk")


class InstallationEndpoint(Endpoint):
    # Hidden from verifiers, as the draft is.
    operator_only = False

    def admit(self) -> None:
        installation = self.installation = installation_for(self.request.user, self.kwargs["installation_id"])
        if self.operator_only and not installation.is_own:
            raise Http404
        is_archived = installation.is_own and installation.archived_at
        if self.is_write and not installation.can_edit and not is_archived:
            raise PermissionDenied

    def writing(self) -> AbstractContextManager[Any]:
        # Each action says for itself whether an archived installation allows it.
        return editing(self.installation, self.request.user, even_archived=True)


class VersionEndpoint(Endpoint):
    def admit(self) -> None:
        self.version = version_for(self.request.user, self.kwargs["version_id"])


class Records(mixins.ListModelMixin, mixins.RetrieveModelMixin, InstallationEndpoint):
    # An installation's records of the serializer's model.
    related: tuple[str, ...] = ()

    def save(self, record: Any, values: Document) -> None:
        """Call the action. `record` has taken those of `values` that are its fields."""
        raise NotImplementedError

    def blank(self) -> Any:
        return self.serializer_class.Meta.model(installation=self.installation)

    def get_queryset(self) -> QuerySet[Any]:
        relation = self.serializer_class.Meta.model._meta.get_field("installation").remote_field
        records = getattr(self.installation, relation.get_accessor_name()).all()
        return records.select_related(*self.related) if self.related else records

    def create(self, request: Request, **_path: Any) -> Response:
        values = self.given(self.serializer_class)
        values.pop("revision", None)
        return self._store(self.blank(), values, 201)

    def partial_update(self, request: Request, **_path: Any) -> Response:
        record = self.get_object()
        return self._store(record, self.given(self.serializer_class, instance=record, partial=True), 200)

    def _store(self, record: Any, values: Document, status: int) -> Response:
        before = copy.copy(record)
        for field in record._meta.fields:
            if field.name in values:
                setattr(record, field.name, values[field.name])
        _clear_unasked(record, before)
        self.save(record, values)
        return self.show(record, status)


def _clear_unasked(record: Record, before: Record) -> None:
    """A page hides such a field and drops its value. A program that sends one is told instead."""
    for name in [name for name in record.asked_when if not record.asks(name)]:
        value, field = getattr(record, name), record._meta.get_field(name)
        if value and value != getattr(before, name):
            raise Refused(_("With the other values given, this field does not apply."), field=name)
        if before.asks(name):
            setattr(record, name, field.get_default())  # type: ignore[union-attr]


class RemovableRecords(mixins.DestroyModelMixin, Records):
    def perform_destroy(self, instance: Any) -> None:
        delete(instance, by=self.request.user)
