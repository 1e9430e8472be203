import uuid

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.errors import Refused
from apps.installations.access import for_operators
from apps.installations.models import Installation
from apps.measurements import actions
from apps.measurements.entries import Entry
from apps.measurements.forms.emissions import EmissionsEditor, data_of, fill_defaults
from apps.measurements.forms.measured import Setting
from apps.measurements.views import editing
from apps.measurements.views.live import live_context


@for_operators
def edit(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    setting, stored = editing.open_stream(installation, stream_id)
    if request.method == "POST":
        return editing.leave(request, setting) or _obey(request, setting, stored)
    kept = editing.kept_entries(request, setting)
    editor = EmissionsEditor.checked(setting, stored, kept or data_of(stored))
    return _page(request, editor, unsaved=bool(kept), restored=bool(kept))


@require_POST
@for_operators
def preview(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    editor = EmissionsEditor.checked(*editing.open_stream(installation, stream_id), request.POST)
    return render(request, "measurements/live/update.html", {**live_context(editor), "tab": "emissions"})


def _obey(request: SignedInRequest, setting: Setting, stored: Entry) -> HttpResponse:
    command, _target = editing.command_of(request)
    data = request.POST.copy()
    if command == "defaults":
        note = _defaults(data, stored)
        return _page(
            request, EmissionsEditor.checked(setting, stored, data), unsaved=True, focus="defaults", note=note
        )

    editor = EmissionsEditor.checked(setting, stored, data)
    outcome = editing.try_saving(
        editor,
        lambda entry: entry.emissions and actions.save_emissions(emissions=entry.emissions, by=request.user),
        lambda: Entry.of(setting.stream).emissions,
    )
    if outcome != "saved":
        # The page now shows the present unit beside the factors.
        data["per_unit"] = stored.measurement.unit if stored.measurement else ""
        return _page(request, editor, unsaved=True, outcome=outcome)
    editing.forget_entries(request)
    messages.success(request, _("The emissions are saved."))
    return redirect(request.path)


def _defaults(data: QueryDict, stored: Entry) -> str:
    try:
        is_whole = fill_defaults(data, stored)
    except Refused as refusal:
        return refusal.message
    if is_whole:
        return _("The default values are filled in below.")
    return _("The table has no calorific value for this fuel and unit. Enter your own.")


def _page(request: SignedInRequest, editor: EmissionsEditor, **state: object) -> HttpResponse:
    return render(
        request, "measurements/emissions.html", {**live_context(editor), "tab": "emissions", **state}
    )
