from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Endpoint
from apps.api.schema import CASE
from apps.calculation import assess

EXAMPLE = {
    "format": 1,
    "rulebook": "eu-2021",
    "year": 2026,
    "installation": {"name": "Example power plant", "average_emissions_t": 700_000},
    "instruments": [
        {"id": "belt", "legal_control": True, "uncertainty": {"basis": "legal", "mpes_pct": 1.4}}
    ],
    "source_streams": [
        {
            "id": "coal",
            "type": "solid-fuel",
            "measurement": {"lines": [{"id": "weighed", "instrument": "belt", "amount": 280_000}]},
        }
    ],
}


class Calculate(Endpoint):
    """The result of a case, as `tierproof calculate` gives it. Nothing is stored."""

    tag = "Calculation"
    changes_records = False

    @extend_schema(
        operation_id="calculate",
        request={"application/json": CASE},
        responses=OpenApiTypes.OBJECT,
        examples=[OpenApiExample("Coal", EXAMPLE, request_only=True)],
    )
    def calculate(self, request: Request) -> Response:
        return Response(assess(request.data))
