"""A write that is sent again with the same Idempotency-Key gets the first answer, and is not repeated."""

import hashlib
import re
from collections.abc import Callable

from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.errors import error_response
from apps.api.models import Reply
from apps.core.canonical import digest

HEADER = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,200}$"


def once(request: Request, write: Callable[[], Response]) -> HttpResponse:
    """Call it inside the write's transaction, so that a write that fails leaves its key unused."""
    if (key := request.headers.get(HEADER)) is None:
        return write()
    if not re.fullmatch(KEY_PATTERN, key):
        raise ParseError(_("An Idempotency-Key has 1 to 200 ASCII characters, and no spaces."))
    request_hash = _hash_of(request)
    # A twin that is still at work holds the unique index, so this waits for its outcome.
    reply, is_new = Reply.objects.get_or_create(
        user=request.user, key=key, defaults={"request_hash": request_hash}
    )
    if is_new:
        response = write()
        reply.status, reply.body = response.status_code, response.data
        reply.save()
        return response
    if reply.request_hash != request_hash:
        return error_response(422)
    return Response(reply.body, reply.status, headers={"Idempotent-Replayed": "true"})


def _hash_of(request: Request) -> str:
    if isinstance(request.data, QueryDict):
        # By its parts, since a client draws a new boundary for each attempt.
        files = {name: [file.name, _sha256(file.read())] for name, file in request.FILES.items()}
        content = digest([dict(request.POST.lists()), files])
    else:
        content = _sha256(request.body)
    return digest([request.method, request.get_full_path(), content])


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
