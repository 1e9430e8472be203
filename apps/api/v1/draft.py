from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import InstallationEndpoint
from apps.api.fields import Json, Prose
from apps.api.serializers import JobSerializer, Strict
from apps.api.v1.versions import VersionSerializer
from apps.assessments import actions
from apps.assessments.draft import Draft
from apps.assessments.models import VersionStatus
from apps.core.errors import Refused


class BlockerSerializer(serializers.Serializer):
    message = serializers.CharField()
    page = serializers.CharField(source="url", help_text="The path of the page that mends it.")


class DraftSerializer(serializers.Serializer):
    number = serializers.IntegerField(help_text="The number that its version will have.")
    job = JobSerializer(allow_null=True)
    is_stale = serializers.BooleanField()
    blockers = BlockerSerializer(many=True)
    ways = serializers.ListField(child=serializers.CharField(), help_text="How it may be frozen.")
    result = Json(source="documents.result", allow_null=True)


class CalculationSerializer(Strict):
    monte_carlo = serializers.BooleanField(required=False)


class FreezeSerializer(Strict):
    job = serializers.UUIDField(source="calculation_id", help_text="The job whose result you read.")
    note = Prose()


_freezing = extend_schema(request=FreezeSerializer, responses={201: VersionSerializer})


class Drafts(InstallationEndpoint):
    tag = "Draft"
    serializer_class = DraftSerializer
    operator_only = True

    def retrieve(self, request: Request, **_path: Any) -> Response:
        """The latest result, and what blocks a freeze."""
        return self.show(Draft(self.installation))

    @extend_schema(request=CalculationSerializer, responses={202: JobSerializer})
    @action(["post"], detail=False)
    def calculate(self, request: Request, **_path: Any) -> Response:
        values = self.given(CalculationSerializer)
        job = actions.calculate(installation=self.installation, by=request.user, **values)
        return Response(JobSerializer(job).data, 202)

    @action(detail=False, serializer_class=JobSerializer)
    def job(self, request: Request, **_path: Any) -> Response:
        """The latest calculation. Ask until it is `done` or `failed`."""
        if (job := Draft(self.installation).job) is None:
            raise Http404
        return self.show(job)

    @_freezing
    @action(["post"], detail=False)
    def submit(self, request: Request, **_path: Any) -> Response:
        """Freezes a version for the authority to approve."""
        return self._freeze(VersionStatus.SUBMITTED)

    @_freezing
    @action(["post"], detail=False)
    def notify(self, request: Request, **_path: Any) -> Response:
        """Freezes a version with no significant change, for the authority to acknowledge."""
        return self._freeze(VersionStatus.NOTIFIED)

    @_freezing
    @action(["post"], detail=False)
    def finalise(self, request: Request, **_path: Any) -> Response:
        """Freezes a version that goes to no authority on this server."""
        return self._freeze(VersionStatus.FINALISED)

    def _freeze(self, way: VersionStatus) -> Response:
        values = self.given(FreezeSerializer)
        try:
            version = actions.freeze(installation=self.installation, by=self.request.user, way=way, **values)
        except Refused as refusal:
            # The way is in the path, so no refusal is a fault of the body.
            raise Refused(refusal.message) from refusal
        return Response(VersionSerializer(version).data, 201)
