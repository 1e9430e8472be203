from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from apps.api.errors import error_response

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
            return error_response(404, _("Every path of the API ends with a slash."))
        request.COOKIES.pop(settings.SESSION_COOKIE_NAME, None)
        response = self.get_response(request)
        if response.status_code >= 400 and response.get("Content-Type") != "application/json":
            response = error_response(response.status_code)
        add_never_cache_headers(response)
        return response
