from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Records
from apps.api.filters import by_choice, by_flag, by_text
from apps.api.serializers import RecordSerializer
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.installations import actions
from apps.installations.models import Stream, StreamClass
from apps.installations.models.stream import is_mass_balance


class StreamSerializer(RecordSerializer):
    writable = ("name", "type", "gas", "stream_class", "fall_back", "output", "description")
    shown = ("key", "tier_required", "requirement_reason", "archived_at")

    tier_required = serializers.IntegerField(source="requirement.tier", read_only=True, allow_null=True)

    class Meta:
        model = Stream


class Streams(Records):
    """A source stream has a `type` from its rulebook. A measured emission source has a `gas` instead."""

    tag = "Streams"
    serializer_class = StreamSerializer
    operator_only = True
    filters = {
        "q": by_text("name__icontains"),
        "key": by_text(),
        "type": by_text(),
        "stream_class": by_choice(StreamClass.choices),
        "active": by_flag("archived_at__isnull"),
    }

    def save(self, record: Stream, values: Document) -> None:
        if record.output and not is_mass_balance(record.type):
            raise Refused(_("Only a stream of a mass balance can be an output."), field="output")
        actions.save_stream(stream=record, by=self.request.user)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def archive(self, request: Request, **_path: Any) -> Response:
        stream = self.get_object()
        actions.set_stream_archived(stream=stream, archived=True, by=request.user)
        return self.show(stream)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def restore(self, request: Request, **_path: Any) -> Response:
        stream = self.get_object()
        actions.set_stream_archived(stream=stream, archived=False, by=request.user)
        return self.show(stream)
