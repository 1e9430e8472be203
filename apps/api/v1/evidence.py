import uuid
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Records
from apps.api.fields import Upload, not_found
from apps.api.filters import by_flag, by_id, by_text
from apps.api.schema import FILE
from apps.api.serializers import RecordSerializer, Strict
from apps.evidence.models import StoredFile
from apps.evidence.serving import serve_file
from apps.installations import actions
from apps.installations.models import Attachment
from apps.instruments.purposes import Purpose


class FileSerializer(serializers.ModelSerializer):
    class Meta:
        model = StoredFile
        fields = ("id", "name", "content_type", "size", "sha256")


class EvidenceSerializer(RecordSerializer):
    shown = ("subject", "purpose", "title", "file", "withdrawn_at")

    subject = serializers.UUIDField(source="subject_id", read_only=True)
    purpose = serializers.CharField(read_only=True)
    file = FileSerializer(read_only=True)

    class Meta:
        model = Attachment


class NewEvidenceSerializer(Strict):
    subject = serializers.UUIDField(
        source="subject_id", help_text="The id of a record, or the installation's."
    )
    purpose = serializers.ChoiceField(
        Purpose.choices, required=False, allow_blank=True, help_text="For an instrument or a calibration."
    )
    title = serializers.CharField(required=False, allow_blank=True, max_length=200)
    file = Upload(source="upload")

    def validate_subject(self, pk: uuid.UUID) -> uuid.UUID:
        if not actions.can_have_evidence(self.context["view"].installation, pk):
            raise not_found()
        return pk


class Evidence(Records):
    """Files that support a record. A withdrawn one stays with the frozen versions that name it."""

    tag = "Evidence"
    serializer_class = EvidenceSerializer
    parser_classes = [MultiPartParser]
    http_method_names = ["get", "head", "post"]
    related = ("file",)
    filters = {
        "subject": by_id("subject_id"),
        "purpose": by_text(),
        "sha256": by_text("file__sha256"),
        "active": by_flag("withdrawn_at__isnull"),
    }

    @extend_schema(request=NewEvidenceSerializer)
    def create(self, request: Request, **_path: Any) -> Response:
        values = self.given(NewEvidenceSerializer)
        return self.show(actions.attach(installation=self.installation, by=request.user, **values), 201)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, **_path: Any) -> HttpResponse:
        return serve_file(self.get_object().file)

    @extend_schema(request=None)
    @action(["post"], detail=True, parser_classes=Records.parser_classes)
    def withdraw(self, request: Request, **_path: Any) -> Response:
        attachment = self.get_object()
        if not attachment.withdrawn_at:
            actions.withdraw_attachment(attachment=attachment, by=request.user)
        return self.show(attachment)
