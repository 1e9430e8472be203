from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.defaultfilters import filesizeformat
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from apps.core.errors import Refused


class RefusalMiddleware(MiddlewareMixin):
    """Explains an action's refusal where there is no form to show it on, as after a plain button."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refused):
            return None
        return render(request, "core/refused.html", {"reason": exception.message}, status=409)


class RequestSizeMiddleware:
    """Turns away an oversize upload before Django writes it to disk."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if str(length).isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
            reason = _("The upload is too large. A file may have %(limit)s at most.") % {
                "limit": filesizeformat(settings.MAX_UPLOAD_BYTES)
            }
            return render(request, "core/refused.html", {"reason": reason}, status=413)
        return self.get_response(request)
