"""The OpenAPI document."""

from functools import cache
from typing import Any

from django.utils import translation
from drf_spectacular.authentication import TokenScheme
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS

from apps.api.idempotency import HEADER, KEY_PATTERN
from apps.calculation.case import Case
from apps.core.canonical import Document

FILE = {(200, "*/*"): OpenApiTypes.BINARY}
CASE = {"$ref": "#/components/schemas/Case"}


class FaultSerializer(serializers.Serializer):
    path = serializers.CharField(help_text="Such as `lines[2].amount`. Empty for the whole body.")
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    faults = FaultSerializer(many=True)


class BearerScheme(TokenScheme):
    target_class = "apps.api.authentication.TokenAuthentication"
    name = "token"
    priority = 0


class EndpointSchema(AutoSchema):
    def get_tags(self) -> list[str]:
        return [self.view.tag]

    def get_override_parameters(self) -> list[Any]:
        if self.view.action == "list" and self.view.filters:
            return [self.view.filter_serializer()]
        if self.method in SAFE_METHODS or not self.view.changes_records:
            return []
        description = "Sent again with the same key, the request gets its first answer and changes nothing."
        return [OpenApiParameter(HEADER, str, "header", description=description, pattern=KEY_PATTERN)]

    def get_operation(self, *args: Any, **kwargs: Any) -> Document | None:
        if operation := super().get_operation(*args, **kwargs):
            content = {
                "application/json": {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}
            }
            operation["responses"]["4XX"] = {"description": "Nothing was changed.", "content": content}
        return operation


def complete_components(result: Document, **_others: Any) -> Document:
    schemas = result["components"]["schemas"]
    for name, schema in schemas.items():
        if name.startswith("Patched"):
            schema["required"] = ["revision"]
    case = Case.model_json_schema(ref_template=CASE["$ref"] + "{model}")
    schemas |= {f"Case{name}": part for name, part in case.pop("$defs").items()} | {"Case": case}
    return result


@cache
def openapi_document() -> Document:
    """Built once for each process, since anyone may ask for it."""
    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)
