import io
from typing import IO, Any

from django.conf import settings
from django.http import FileResponse, Http404
from django.utils import translation
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Endpoint, InstallationEndpoint, VersionEndpoint
from apps.api.schema import FILE
from apps.api.serializers import JobSerializer, Strict
from apps.assessments.draft import Draft
from apps.core.errors import Refused
from apps.reports.actions import request_report
from apps.reports.keeping import open_intact
from apps.reports.languages import default_language
from apps.reports.offers import Offer, draft_offers, version_offers
from apps.reports.views import CONTENT_TYPES


class ReportSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    filename = serializers.CharField()
    is_ready = serializers.BooleanField()
    job = JobSerializer(allow_null=True)


class LanguageSerializer(Strict):
    language = serializers.ChoiceField([code for code, _name in settings.LANGUAGES], required=False)


@extend_schema(parameters=[LanguageSerializer])
class Reports(Endpoint):
    tag = "Reports"
    serializer_class = ReportSerializer
    pagination_class = None
    changes_records = False
    lookup_url_kwarg = "name"
    lookup_value_converter = "slug"

    def offers(self) -> list[Offer]:
        raise NotImplementedError

    @property
    def language(self) -> str:
        return self.given(LanguageSerializer, self.request.query_params).get("language") or default_language()

    def get_object(self) -> Offer:
        for offer in self.offers():
            if offer.name == self.kwargs["name"]:
                return offer
        raise Http404

    def list(self, request: Request, **_path: Any) -> Response:
        """The files on offer. A draft has some only while its result is up to date."""
        return Response(ReportSerializer(self.offers(), many=True).data)

    @extend_schema(responses={(200, "application/json"): OpenApiTypes.OBJECT, **FILE})
    def retrieve(self, request: Request, **_path: Any) -> FileResponse:
        """The file, once it `is_ready`."""
        offer = self.get_object()
        content: IO[bytes] | None = None
        if offer.write:
            with translation.override(self.language):
                content = io.BytesIO(offer.write())
        elif offer.report:
            content = open_intact(offer.report)
        if content is None:
            raise Refused(_("That file is not ready. Prepare it first."))
        content_type = CONTENT_TYPES[offer.file_type]
        return FileResponse(content, as_attachment=True, filename=offer.filename, content_type=content_type)

    @extend_schema(request=None, responses={202: ReportSerializer})
    @action(["post"], detail=True)
    def prepare(self, request: Request, **_path: Any) -> Response:
        """Has a worker make the file, unless it is there or on its way. A read-only token may ask."""
        offer = self.get_object()
        if offer.edition:
            request_report(edition=offer.edition, by=request.user)
        return self.show(offer, 202)


class VersionReports(Reports, VersionEndpoint):
    def offers(self) -> list[Offer]:
        return version_offers(self.version, self.language)


class DraftReports(Reports, InstallationEndpoint):
    operator_only = True

    def offers(self) -> list[Offer]:
        return draft_offers(Draft(self.installation), self.language)
