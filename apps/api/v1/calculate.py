from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Endpoint
from apps.api.schema import CASE
from apps.calculation import assess


class Calculate(Endpoint):
    """The result of a case, as `tierproof calculate` gives it. Nothing is stored."""

    tag = "Calculation"
    changes_records = False

    @extend_schema(
        operation_id="calculate", request={"application/json": CASE}, responses=OpenApiTypes.OBJECT
    )
    def calculate(self, request: Request) -> Response:
        return Response(assess(request.data))
