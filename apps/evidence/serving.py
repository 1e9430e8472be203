from django.http import HttpResponse

from apps.core.exports import download
from apps.evidence.models import StoredFile


def serve_file(file: StoredFile) -> HttpResponse:
    """Call it only after a permission check. The headers keep the file from running in our origin."""
    response = download(file.name, file.read(), file.content_type)
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response["X-Content-Type-Options"] = "nosniff"
    return response
