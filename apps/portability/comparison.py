"""The new draft's figures beside the source's."""

import math
from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.calculation import assess
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.measurements.snapshot import build_case
from apps.portability.restoration import Restoration

_FIGURES = ("quantity", "uncertainty_pct", "worst_case_pct", "emissions_t")
_SHOWN = ("uncertainty_pct", "tier_achieved", "verdict")


def compare(work: Restoration) -> Iterator[Document]:
    """One row for each stream. Raises Refused if the import would make one look better than it was."""
    case = build_case(work.installation, timezone.localdate())
    draft = Documents(case, assess(case))
    for key, stream in work.streams.items():
        before, after = work.source.documents.stream_figures[key], draft.stream_figures[stream.key]
        used = {term["instrument"] for term in before["terms"]} - {None}
        # Such an instrument is named in the notes, and blocks submission until it has a figure.
        awaits_figure = any(work.instruments[item].key not in draft.instruments for item in used)
        if not awaits_figure and _is_flattered(before, after):
            message = _("“%(name)s” would come out more accurate than in the file, so nothing is imported.")
            raise Refused(message % {"name": stream.name})
        is_same = all(_same(before[name], after[name]) for name in _FIGURES)
        if not is_same and not awaits_figure:
            work.note(
                _("The figures of “%(name)s” differ from the file’s. Check them.") % {"name": stream.name}
            )
        shown = {name: after[name] for name in _SHOWN}
        if awaits_figure:
            shown = {"uncertainty_pct": None, "tier_achieved": None, "verdict": "incomplete"}
        yield {"name": stream.name, "before": {name: before[name] for name in _SHOWN}, "after": shown}


def _same(first: float | None, second: float | None) -> bool:
    return first == second or (first is not None and second is not None and math.isclose(first, second))


def _is_flattered(before: Document, after: Document) -> bool:
    if before["verdict"] == "incomplete" and after["verdict"] != "incomplete":
        return True
    old, new = before["uncertainty_pct"], after["uncertainty_pct"]
    return new is not None and (old is None or (new < old and not _same(old, new)))
