from collections.abc import Mapping
from typing import Any

from django.http import Http404
from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Endpoint
from apps.calculation.rulebooks import RULEBOOK_IDS, rulebook
from apps.installations.models.stream import type_name


class RulebookSerializer(serializers.Serializer):
    id = serializers.CharField()
    name = serializers.CharField()
    stream_types = serializers.DictField(child=serializers.CharField())
    fuels = serializers.DictField(child=serializers.CharField())
    accuracy_classes = serializers.DictField(child=serializers.CharField())


class Rulebooks(Endpoint):
    """The ids that a rulebook offers, with their names."""

    tag = "Calculation"
    serializer_class = RulebookSerializer

    @extend_schema(parameters=[OpenApiParameter("rulebook_id", str, "path", enum=RULEBOOK_IDS)])
    def retrieve(self, request: Request, rulebook_id: str) -> Response:
        if rulebook_id not in RULEBOOK_IDS:
            raise Http404
        book = rulebook(rulebook_id)
        return self.show(
            {
                "id": book.id,
                "name": gettext(book.name),
                "stream_types": {code: type_name(book, code, "") for code in book.stream_types},
                "fuels": _names(book.fuels),
                "accuracy_classes": _names(book.accuracy_classes),
            }
        )


def _names(rows: Mapping[str, Any]) -> dict[str, str]:
    return {code: gettext(row.name) for code, row in rows.items()}
