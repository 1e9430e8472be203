from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Kind, Organisation
from apps.api.endpoints import Records
from apps.api.fields import Related
from apps.api.serializers import RecordSerializer
from apps.core.canonical import Document
from apps.installations import actions
from apps.installations.models import Engagement


class EngagementSerializer(RecordSerializer):
    fixed = ("verifier", "start_date", "end_date")
    shown = ("revoked_at",)

    verifier = Related(lambda view: Organisation.objects.filter(kind=Kind.VERIFIER))

    class Meta:
        model = Engagement


class Engagements(Records):
    """A verifying body's leave to read the installation for a time."""

    tag = "Installations"
    serializer_class = EngagementSerializer
    http_method_names = ["get", "head", "post"]
    operator_only = True

    def save(self, record: Engagement, values: Document) -> None:
        actions.engage_verifier(engagement=record, by=self.request.user)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def revoke(self, request: Request, **_path: Any) -> Response:
        engagement = self.get_object()
        actions.revoke_engagement(engagement=engagement, by=request.user)
        return self.show(engagement)
