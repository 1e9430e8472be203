from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _

from apps.api.errors import error_response
from apps.core.errors import Text

API_ROOT = "/api/v1/"


class ApiMiddleware:
    """Keeps the pages' ways out of the API: sessions, redirects, and errors in HTML."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not f"{request.path_info}/".startswith(API_ROOT):
            return self.get_response(request)
        if not request.path_info.endswith("/"):
            # A client would follow Django's redirect with a GET, and take its write for done.
            return _turn_away(request, 404, _("Every path of the API ends with a slash."))
        if "Transfer-Encoding" in request.headers and "Content-Length" not in request.headers:
            # Django would read such a body as empty.
            return _turn_away(request, 400, _("Send the body with a Content-Length."))
        request.COOKIES.pop(settings.SESSION_COOKIE_NAME, None)
        response = self.get_response(request)
        if response.status_code >= 400 and response.get("Content-Type") != "application/json":
            response = error_response(response.status_code)
        add_never_cache_headers(response)
        return response


def _turn_away(request: HttpRequest, status: int, message: Text) -> HttpResponse:
    # LocaleMiddleware has not run yet.
    with translation.override(translation.get_language_from_request(request)):
        return error_response(status, str(message))
