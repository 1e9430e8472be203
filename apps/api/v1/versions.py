import uuid
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import VersionEndpoint
from apps.api.fields import Day, Json, Prose, Upload
from apps.api.filters import by_choice, by_id, by_text, by_year
from apps.api.schema import FILE
from apps.api.serializers import Strict
from apps.assessments import actions
from apps.assessments.models import Transition, Version, VersionStatus
from apps.evidence.serving import serve_file


class VersionSerializer(serializers.ModelSerializer):
    # Frozen names only: an authority must not see a draft's.
    class Meta:
        model = Version
        fields: tuple[str, ...] = (
            *("id", "installation", "number", "status", "effective_date", "authority", "created_at"),
            *("installation_name", "operator_name", "permit_number", "year", "engine_version", "fingerprint"),
        )


class TransitionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Transition
        fields = ("status", "created_at", "by_name", "note", "decision_date", "letter")


class WholeVersionSerializer(VersionSerializer):
    transitions = TransitionSerializer(many=True)
    case = Json()
    result = Json()
    dossier = Json()

    class Meta(VersionSerializer.Meta):
        fields = (*VersionSerializer.Meta.fields, "transitions", "case", "result", "dossier")


class RecallSerializer(Strict):
    note = Prose()


class OutsideApprovalSerializer(Strict):
    decision_date = Day()
    effective_date = Day()
    letter = Upload()
    note = Prose()


class Versions(mixins.ListModelMixin, VersionEndpoint):
    """Frozen assessments, for the operator, its engaged verifiers and the authority that each went to."""

    tag = "Versions"
    serializer_class = VersionSerializer
    lookup_url_kwarg = "version_id"
    filters = {
        "installation": by_id(),
        "status": by_choice(VersionStatus.choices),
        "permit_number": by_text(),
        "year": by_year(),
    }

    def admit(self) -> None:
        if self.detail:
            super().admit()
            if self.is_write and not self.version.installation.can_edit:
                raise PermissionDenied

    def get_queryset(self) -> QuerySet[Version]:
        return Version.objects.visible_to(self.request.user).brief().order_by("-created_at")

    @extend_schema(responses=WholeVersionSerializer)
    def retrieve(self, request: Request, **_path: Any) -> Response:
        return Response(WholeVersionSerializer(self.version).data)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="files/<uuid:file_id>")
    def file(self, request: Request, file_id: uuid.UUID, **_path: Any) -> HttpResponse:
        """A `file` that the dossier names, or a transition's `letter`."""
        if pinned := self.version.files.filter(file=file_id).first():
            return serve_file(pinned.file)
        step = self.version.transitions.filter(letter=file_id).first()
        if step and step.letter:
            return serve_file(step.letter)
        raise Http404

    @extend_schema(request=RecallSerializer)
    @action(["post"], detail=True)
    def recall(self, request: Request, **_path: Any) -> Response:
        """Takes back a version that the authority has not decided yet."""
        actions.recall(version=self.version, by=request.user, **self.given(RecallSerializer))
        return self.show(self.version)

    @extend_schema(request=OutsideApprovalSerializer)
    @action(["post"], detail=True, url_path="record-approval", parser_classes=[MultiPartParser])
    def record_approval(self, request: Request, **_path: Any) -> Response:
        """The operator's record that a finalised version was approved elsewhere."""
        actions.record_approval(
            version=self.version, by=request.user, **self.given(OutsideApprovalSerializer)
        )
        return self.show(self.version)
