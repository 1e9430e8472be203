"""What is shown beside an editor while the user types."""

from collections.abc import Iterator
from typing import Any

from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext as _

from apps.core.documents import Documents
from apps.measurements.entries import Entry
from apps.measurements.forms.editor import Editor
from apps.measurements.forms.measured import Setting
from apps.measurements.snapshot import describe, stream_blockers

_TIER_MISSED = ("needs-justification", "needs-improvement-plan", "no-tier", "not-allowed")


def live_context(editor: Editor) -> dict[str, Any]:
    stream = editor.setting.stream
    context = {
        "installation": stream.installation,
        "stream": stream,
        "editor": editor,
        "errors": list(editor.errors),
    }
    if editor.documents is None or editor.entry is None:
        return context
    dossier = {"measurements": {stream.key: describe(editor.entry)}}
    documents = Documents(editor.documents.case, editor.documents.result, dossier)
    figures = documents.stream_figures[stream.key]
    return context | {
        "documents": documents,
        "figures": figures,
        "findings": list(_findings(documents, editor)),
        "to_do": list(_to_do(editor.entry, documents, editor.setting)),
        "next_steps": list(_next_steps(editor.entry, figures["verdict"])),
    }


def _findings(documents: Documents, editor: Editor) -> Iterator[dict[str, Any]]:
    """Those about the whole installation are left out: one stream alone cannot show them."""
    stream = editor.setting.stream
    for finding in documents.result["findings"]:
        owner, key = documents.owner_of(finding)
        if owner == "instrument":
            yield {"finding": finding, "instrument": editor.setting.register.get(key)}
        elif finding["code"] == "factor-uncertainty-missing":
            yield {
                "finding": finding,
                "url": reverse("measurements:emissions", args=[stream.installation_id, stream.pk]),
            }
        elif owner == "stream" and finding["code"] in ("uncertainty-missing", "stock-not-assessed"):
            yield {
                "finding": finding,
                "target": _first_unmeasured(editor, finding["code"] == "stock-not-assessed"),
            }
        elif owner == "stream":
            yield {"finding": finding}


def _first_unmeasured(editor: Editor, among_stocks: bool) -> str:
    for row in editor.row_forms:
        if (
            "instrument" in row.fields
            and not row.source()
            and row.prefix.startswith("stocks-") == among_stocks
        ):
            return row["instrument"].auto_id
    return ""


def _to_do(entry: Entry, documents: Documents, setting: Setting) -> Iterator[dict[str, Any]]:
    pages = {
        item.get_absolute_url(): item for key in entry.instrument_keys if (item := setting.register.get(key))
    }
    for blocker in stream_blockers(entry, documents, setting.register):
        yield {"message": blocker.message, "url": blocker.url, "instrument": pages.get(blocker.url)}


def _next_steps(entry: Entry, verdict: str) -> Iterator[dict[str, str]]:
    stream = entry.stream
    own = [stream.installation_id, stream.pk]
    steps: list[tuple[str, str, list[Any]]] = []
    if verdict in _TIER_MISSED:
        steps.append((_("See how to reach the tier"), "insights:improve", own))
    if verdict in ("needs-justification", "needs-improvement-plan", "fall-back"):
        steps.append((_("Give the justification"), "statements:stream", own))
    if entry.log and entry.log.uncovered:
        steps.append((_("Add evidence for suppliers’ meters"), "deliveries:suppliers", own[:1]))
    if verdict in ("met", "not-required", "fall-back"):
        steps.append((_("Go to the assessment"), "assessments:draft", own[:1]))
    for label, route, arguments in steps:
        try:
            yield {"label": label, "url": reverse(route, args=arguments)}
        except NoReverseMatch:
            continue
