import logging
import re
import time
import uuid
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from apps.operations.urls import urlpatterns
from config.logs import logging_for

logger = logging.getLogger("apps.requests")

View = Callable[[HttpRequest], HttpResponse]
_PROBES = {f"/{route.pattern}".rstrip("/"): route.callback for route in urlpatterns}
_REQUEST_ID = re.compile(r"[A-Za-z0-9_.-]{8,64}")


class ProbeMiddleware:
    """A probe comes by plain HTTP to any host name and has no session, so it passes no other middleware."""

    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return _PROBES.get(request.path_info.rstrip("/"), self.get_response)(request)


class RequestLogMiddleware:
    """Gives each request an id, or keeps the proxy's, and logs how it ended."""

    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        offered = request.META.get("HTTP_X_REQUEST_ID", "")
        identifier = offered if _REQUEST_ID.fullmatch(offered) else uuid.uuid4().hex
        started = time.monotonic()
        with logging_for(identifier):
            response = self.get_response(request)
            # The route and not the path, which may hold an invitation's or a password reset's secret.
            route = request.resolver_match.view_name if request.resolver_match else None
            fields = {
                "method": request.method,
                "route": route,
                "status": response.status_code,
                "duration_ms": round(1000 * (time.monotonic() - started)),
            }
            logger.info(
                "%s %s %s", request.method, route or "-", response.status_code, extra={"fields": fields}
            )
        response["X-Request-ID"] = identifier
        return response
