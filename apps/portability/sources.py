"""An uploaded case or evidence package, read and checked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO

from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from apps.calculation import CaseError, assess, parse_document
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.core.findings import describe_faults
from apps.reports.package import read_package

MOST_STREAMS, MOST_INSTRUMENTS = 200, 500


@dataclass(frozen=True)
class Source:
    """`documents.result` is calculated here, never taken from the file. A bare case has no dossier."""

    documents: Documents
    read_file: Callable[[Document], bytes] | None = field(default=None, repr=False)


def read_source(file: IO[bytes]) -> Source:
    """Told apart by content. The file must stay open while the source is in use."""
    is_archive = file.read(2) == b"PK"
    file.seek(0)
    if is_archive:
        package = read_package(file)
        case = package.documents.case
        return Source(Documents(case, _result_of(case), package.documents.dossier), package.evidence)
    content = file.read(settings.MAX_UPLOAD_BYTES + 1)
    if len(content) > settings.MAX_UPLOAD_BYTES:
        message = _("The upload is too large. A file may have %(limit)s at most.")
        raise Refused(message % {"limit": filesizeformat(settings.MAX_UPLOAD_BYTES)})
    try:
        case = parse_document(content)
    except CaseError as error:
        raise Refused(describe_faults(error, {})) from error
    return Source(Documents(case, _result_of(case)))


def _result_of(case: Document) -> Document:
    try:
        result = assess(case)
    except CaseError as error:
        raise Refused(describe_faults(error, case)) from error
    streams = len(result["source_streams"]) + len(result["emission_sources"])
    if streams > MOST_STREAMS or len(result["instruments"]) > MOST_INSTRUMENTS:
        message = _("At most %(streams)s streams and %(instruments)s instruments can be imported.")
        raise Refused(message % {"streams": MOST_STREAMS, "instruments": MOST_INSTRUMENTS})
    return result
