"""What the two editors' views share."""

import uuid
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from apps.core.errors import EditConflict, Refused
from apps.core.models import Record
from apps.installations.models import Installation
from apps.instruments.kinds import Medium
from apps.measurements.entries import Entry, entries_of
from apps.measurements.forms.editor import Editor
from apps.measurements.forms.measured import Setting


def open_stream(installation: Installation, stream_id: uuid.UUID) -> tuple[Setting, Entry]:
    entries = entries_of(installation, pk=stream_id, archived_at=None)
    if not entries:
        raise Http404
    return Setting.of(entries[0].stream, timezone.localdate()), entries[0]


def try_saving(editor: Editor, save: Callable[[Entry], Any], stored: Callable[[], Record | None]) -> str:
    """Returns "saved", "refused" or "conflict"."""
    if editor.entry is None:
        return "refused"
    try:
        save(editor.entry)
    except EditConflict as conflict:
        editor.show(conflict)
        editor.take_turn(conflict, stored())
        return "conflict"
    except Refused as refusal:
        editor.show(refusal)
        return "refused"
    return "saved"


def command_of(request: HttpRequest) -> tuple[str, str]:
    """The pressed button's command, and the row or instrument that it is about."""
    command, _colon, target = request.POST.get("do", "save").partition(":")
    return command, target


def leave(request: HttpRequest, setting: Setting) -> HttpResponse | None:
    """Obey a command that leaves the editor unsaved. None for any other."""
    command, target = command_of(request)
    if command == "discard":
        forget_entries(request)
        return redirect(request.path)
    if command not in ("register", "visit"):
        return None
    # The entries wait in the session while the user registers or mends an instrument.
    data = {
        name: values for name, values in request.POST.lists() if name not in ("csrfmiddlewaretoken", "do")
    }
    request.session[_key(request)] = {
        "data": data,
        "row": target if command == "register" else "",
        "known": list(setting.register),
    }
    if command == "visit" and target in setting.register:
        return redirect(setting.register[target].get_absolute_url())
    url = reverse("instruments:add", args=[setting.stream.installation_id])
    is_gas = request.POST.get("unit") == setting.stream.installation.book.usual_gas_unit
    return redirect(
        url + "?" + urlencode({"next": request.path} | ({"medium": Medium.GAS} if is_gas else {}))
    )


def kept_entries(request: HttpRequest, setting: Setting) -> QueryDict | None:
    """What `leave` kept, with an instrument that was registered meanwhile chosen in the row that asked."""
    kept = request.session.get(_key(request))
    if not kept or "saved" in request.GET or not setting.stream.installation.can_edit:
        return None
    data = QueryDict(mutable=True)
    for name, values in kept["data"].items():
        data.setlist(name, values)
    added = [item for key, item in setting.register.items() if key not in kept["known"]]
    if kept["row"] and added:
        data[f"{kept['row']}-instrument"] = min(added, key=lambda item: item.created_at).key
    return data


def forget_entries(request: HttpRequest) -> None:
    request.session.pop(_key(request), None)


def _key(request: HttpRequest) -> str:
    return f"unsaved:{request.path}"
