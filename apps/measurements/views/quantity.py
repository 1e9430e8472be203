import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import with_next
from apps.installations.access import for_operators
from apps.installations.models import Installation, Stream
from apps.measurements import actions
from apps.measurements.entries import Entry
from apps.measurements.forms.measured import Setting
from apps.measurements.forms.quantity import INPUT_UNITS, QuantityEditor, add_row, data_of, remove_row
from apps.measurements.models import Pattern
from apps.measurements.patterns import DESCRIPTIONS, ROW_KINDS, patterns_for, started
from apps.measurements.views import editing
from apps.measurements.views.live import live_context


@for_operators
def edit(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    setting, stored = editing.open_stream(installation, stream_id)
    if request.method == "POST":
        return editing.leave(request, setting) or _obey(request, setting, stored)
    patterns = list(patterns_for(setting.stream))
    asked = request.GET.get("pattern") if installation.can_edit else None
    kept = editing.kept_entries(request, setting)
    if asked is None and kept:
        return _page(request, QuantityEditor.checked(setting, stored, kept), unsaved=True, restored=True)
    if asked is None and stored.measurement:
        return _page(
            request, QuantityEditor.checked(setting, stored, data_of(stored.measurement, stored.measurement))
        )
    if asked in patterns:
        data = data_of(started(setting.stream, str(asked)), stored.measurement)
        return _page(
            request, QuantityEditor.checked(setting, stored, data), replaces=bool(stored.measurement)
        )
    context = {
        "installation": installation,
        "stream": setting.stream,
        "stored": stored.measurement,
        "patterns": [(pattern, DESCRIPTIONS[pattern]) for pattern in patterns],
    }
    return render(request, "measurements/patterns.html", context)


@require_POST
@for_operators
def preview(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    editor = QuantityEditor.checked(*editing.open_stream(installation, stream_id), request.POST)
    return render(request, "measurements/live/update.html", {**live_context(editor), "tab": "quantity"})


def _obey(request: SignedInRequest, setting: Setting, stored: Entry) -> HttpResponse:
    command, target = editing.command_of(request)
    data = request.POST.copy()
    if command != "save":
        focus = ""
        if command == "add" and target in ROW_KINDS:
            focus = add_row(data, target, stored.measurement)
        elif command == "remove":
            focus = remove_row(data, target)
        return _page(request, QuantityEditor.checked(setting, stored, data), unsaved=True, focus=focus)

    editor = QuantityEditor.checked(setting, stored, data)
    outcome = editing.try_saving(
        editor,
        lambda entry: (
            entry.measurement and actions.save_measurement(measurement=entry.measurement, by=request.user)
        ),
        lambda: Entry.of(setting.stream).measurement,
    )
    if outcome != "saved":
        return _page(request, editor, unsaved=True, outcome=outcome)
    editing.forget_entries(request)
    if editor.missing:
        messages.warning(request, _("The measurement is saved, but it is not finished yet."))
        return redirect(request.path)
    messages.success(request, _("The measurement is saved."))
    return redirect(_after_saving(setting.stream, target) or request.path)


def _after_saving(stream: Stream, choice: str) -> str | None:
    onward = reverse("assessments:onward", args=[stream.installation_id, stream.pk])
    add_stream = reverse("installations:stream_add", args=[stream.installation_id])
    return {"continue": onward, "add-stream": with_next(onward, add_stream)}.get(choice)


def _page(request: SignedInRequest, editor: QuantityEditor, **state: object) -> HttpResponse:
    context = {
        **live_context(editor),
        "tab": "quantity",
        "pattern_name": dict(Pattern.choices).get(editor.blank.pattern, ""),
        "input_units": INPUT_UNITS,
        **state,
    }
    return render(request, "measurements/quantity.html", context)
