"""What is shown beside an editor while the user types."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.measurements.entries import Entry
from apps.measurements.forms.editor import Editor
from apps.measurements.forms.emissions import GJ_PER_TJ
from apps.measurements.forms.quantity import QuantityEditor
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
        "to_do": list(_to_do(editor, editor.entry, documents)),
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
        elif finding["code"] == "factor-implausible" and not isinstance(editor, QuantityEditor):
            yield {"finding": _as_entered(finding, documents.stream_figures[key])}
        elif owner == "stream":
            yield {"finding": finding}


def _as_entered(finding: Document, figures: Document) -> Document:
    """The form asks for a calorific value in GJ, so the warning must quote it in GJ."""
    values = finding["values"]
    if any(
        term["id"] == "ncv" and term["name"] == values["factor"] for term in figures["calculation_factors"]
    ):
        return {**finding, "values": {**values, "value": values["value"] * int(GJ_PER_TJ)}}
    return finding


def _first_unmeasured(editor: Editor, among_stocks: bool) -> str:
    for row in editor.row_forms:
        if (
            "instrument" in row.fields
            and not row.source()
            and row.prefix.startswith("stocks-") == among_stocks
        ):
            return row["instrument"].auto_id
    return ""


def _to_do(editor: Editor, entry: Entry, documents: Documents) -> Iterator[dict[str, Any]]:
    register = editor.setting.register
    used = [register[key] for key in sorted(entry.instrument_keys) if key in register]
    pages = {item.get_absolute_url(): item for item in used}
    for blocker in stream_blockers(entry, documents, register):
        page, _sign, anchor = blocker.url.partition("#")
        target = anchor if isinstance(editor, QuantityEditor) else ""
        yield {"message": blocker.message, "url": page, "target": target, "instrument": pages.get(page)}
    for item in used:
        if item.archived_at:
            yield {
                "message": _("“%(instrument)s” is archived or replaced. Choose another.")
                % {"instrument": item}
            }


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
    return ({"label": label, "url": reverse(route, args=arguments)} for label, route, arguments in steps)
