"""The one shape of error: a code, a message, and the faults by path."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, JsonResponse
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.exceptions import APIException, ValidationError

from apps.calculation import CaseError, limits
from apps.calculation.faults import Location, path_of
from apps.core.canonical import Document
from apps.core.errors import EditConflict, Refused, Text
from apps.core.findings import fault_text
from apps.measurements.checks import Invalid

NOT_FOUND = "not-found"
ERRORS: dict[int, tuple[str, Text]] = {
    400: ("invalid", gettext_lazy("The request is not valid.")),
    401: ("unauthenticated", gettext_lazy("Send a token.")),
    403: ("forbidden", gettext_lazy("You may not do this.")),
    404: (NOT_FOUND, gettext_lazy("This does not exist, or you may not see it.")),
    405: ("method-not-allowed", gettext_lazy("The request is not valid.")),
    409: ("refused", gettext_lazy("The request is not valid.")),
    413: ("too-large", gettext_lazy("The request is too large.")),
    415: ("unsupported-media-type", gettext_lazy("The request is not valid.")),
    422: ("key-reused", gettext_lazy("This Idempotency-Key was used for another request.")),
    429: ("throttled", gettext_lazy("There were too many requests. Try again in a minute.")),
    500: ("server-error", gettext_lazy("Something went wrong on the server.")),
}


def error_response(
    status: int, message: str = "", faults: Iterable[Document] = (), code: str = ""
) -> JsonResponse:
    usual_code, usual_message = ERRORS.get(status) or ERRORS[500 if status >= 500 else 400]
    body = {"code": code or usual_code, "message": message or usual_message, "faults": list(faults)}
    return JsonResponse(body, status=status)


def handle_exception(error: Exception, context: Any) -> JsonResponse | None:
    match error:
        case ValidationError():
            faults = list(islice(_flatten(error.detail, ()), limits.FAULTS_REPORTED))
            is_missing = any(fault["code"] == NOT_FOUND for fault in faults)
            return error_response(404 if is_missing else 400, faults=faults)
        case CaseError():
            return error_response(
                400, faults=(_fault(f.location, f.code, fault_text(f)) for f in error.faults)
            )
        case Invalid():
            return error_response(400, faults=(_fault(p.place, "invalid", p.message) for p in error.problems))
        case EditConflict():
            return error_response(409, error.message, code="edit-conflict")
        case Refused() if error.field:
            return error_response(400, faults=[_fault((error.field,), "invalid", error.message)])
        case Refused():
            return error_response(409, error.message)
        case Http404():
            return error_response(404)
        case PermissionDenied():
            return error_response(403, str(error))
        case RequestDataTooBig():
            limit = filesizeformat(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
            return error_response(413, _("A request may have %(limit)s at most.") % {"limit": limit})
        case APIException():
            response = error_response(error.status_code, str(error.detail))
            if challenge := getattr(error, "auth_header", None):
                response["WWW-Authenticate"] = challenge
            if wait := getattr(error, "wait", None):
                response["Retry-After"] = str(wait)
            return response
    return None


@contextmanager
def in_row(listing: str, index: int) -> Iterator[None]:
    """Gives the refusal of one row of a list its whole path."""
    try:
        yield
    except Refused as refusal:
        raise ValidationError({listing: {index: {refusal.field or "": [refusal.message]}}}) from refusal


def _fault(location: Location, code: str, message: str) -> Document:
    return {"path": path_of(location) if location else "", "code": code, "message": message}


def _flatten(detail: Any, location: Location) -> Iterator[Document]:
    if isinstance(detail, str):
        yield _fault(location, getattr(detail, "code", "invalid").replace("_", "-"), detail)
        return
    for step, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_here = step == "" or (isinstance(detail, list) and isinstance(inner, str))
        yield from _flatten(inner, location if is_here else (*location, step))
