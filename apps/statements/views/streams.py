"""What a stream or source must and may declare."""

import uuid
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.current import SignedInRequest
from apps.core.errors import Refused
from apps.core.pages import form_page, next_url, posted
from apps.installations.access import for_editors, for_operators
from apps.installations.models import Installation, Stream
from apps.statements import actions
from apps.statements.forms import FORM_OF_MODEL, StreamForm
from apps.statements.live import LiveStream
from apps.statements.models import StreamStatement
from apps.statements.topics import TOPICS, Topic
from apps.statements.wording import topic_reference


@require_safe
@for_operators
def overview(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    stream = _stream(installation, stream_id)
    context: dict[str, Any] = {"installation": installation, "stream": stream}
    if live := LiveStream.of(stream):
        sections = sorted(live.sections, key=lambda section: not section.found["blocks"])
        context |= {
            "live": live,
            "figures": live.situation.figures,
            "year": installation.year,
            "whole": live.whole,
            "sections": sections,
            "blocking": [section for section in sections if section.found["blocks"]],
            "openable": [section.topic.code for section in sections if live.is_open(section.topic)],
        }
    return render(request, "statements/stream.html", context)


@for_operators
def edit(
    request: SignedInRequest,
    installation: Installation,
    stream_id: uuid.UUID,
    topic: str,
    statement_id: uuid.UUID | None = None,
) -> HttpResponse:
    stream, subject = _stream(installation, stream_id), _topic(topic)
    statement = _statement(stream, subject, statement_id)
    back = _overview_url(stream)
    live = LiveStream.of(stream)
    if live is None or not live.is_open(subject):
        messages.warning(request, _("The stream’s present result does not call for this."))
        return redirect(back)

    def save(form: StreamForm) -> str:
        actions.save_statement(
            statement=form.instance, by=request.user, upload=form.cleaned_data.get("upload")
        )
        messages.success(request, _("Saved."))
        return next_url(request, back)

    is_stored = not statement._state.adding
    initial = {} if is_stored else {"kind": request.GET.get("kind")}
    form = FORM_OF_MODEL[subject.model](instance=statement, live=live, initial=initial, **posted(request))
    return form_page(
        request,
        form,
        save,
        template="statements/edit.html",
        installation=installation,
        stream=stream,
        topic=subject,
        reference=topic_reference(installation.rulebook, subject, stream.is_source),
        figures=live.situation.figures,
        stored=statement if is_stored else None,
        cancel_url=back,
        **(_conclusion(form, is_stored) if form.has_preview else {}),
    )


@require_POST
@for_editors
def preview(
    request: SignedInRequest, installation: Installation, stream_id: uuid.UUID, topic: str
) -> HttpResponse:
    stream, subject = _stream(installation, stream_id), _topic(topic)
    live, context = LiveStream.of(stream), {}
    if live and live.is_open(subject):
        form = FORM_OF_MODEL[subject.model](request.POST, instance=_blank(stream, subject), live=live)
        context = _conclusion(form, is_stored=False)
    return render(request, "statements/conclusion.html", context)


@require_POST
@for_editors
def remove(
    request: SignedInRequest,
    installation: Installation,
    stream_id: uuid.UUID,
    topic: str,
    statement_id: uuid.UUID,
) -> HttpResponse:
    stream = _stream(installation, stream_id)
    actions.remove_statement(statement=_statement(stream, _topic(topic), statement_id), by=request.user)
    messages.success(request, _("Removed. Frozen versions keep it."))
    return redirect(_overview_url(stream))


def _conclusion(form: StreamForm, is_stored: bool) -> dict[str, Any]:
    """What the form's answers come to, as soon as those that decide it are given."""
    errors = {name: found for name, found in form.errors.as_data().items() if name in form.fields}
    errors = {name: found for name, found in errors.items() if form.bears_on_preview(name)}
    if errors or not (form.is_bound or is_stored):
        problems = [
            (form.fields[name].label, message)
            for name, found in errors.items()
            for error in found
            if error.code != "required"
            for message in error
        ]
        return {"problems": problems}
    try:
        form.instance.check_answers()
    except Refused as refusal:
        return {"problems": [("", refusal.message)]}
    return {"section": form.live.trying(form.instance), "year": form.live.situation.year}


def _stream(installation: Installation, stream_id: uuid.UUID) -> Stream:
    return get_object_or_404(installation.streams.active(), pk=stream_id)


def _topic(code: str) -> Topic:
    if code not in TOPICS:
        raise Http404
    return TOPICS[code]


def _identity(stream: Stream, topic: Topic) -> dict[str, Any]:
    identity = {"installation": stream.installation, "stream": stream}
    return identity | {"topic": topic.code} if topic.is_justification else identity


def _blank(stream: Stream, topic: Topic) -> StreamStatement:
    return topic.model(**_identity(stream, topic))


def _statement(stream: Stream, topic: Topic, statement_id: uuid.UUID | None) -> StreamStatement:
    stored = topic.model.objects.filter(**_identity(stream, topic))
    if statement_id:
        return get_object_or_404(stored, pk=statement_id)
    return (None if topic.is_list else stored.first()) or _blank(stream, topic)


def _overview_url(stream: Stream) -> str:
    return reverse("statements:stream", args=[stream.installation_id, stream.pk])
