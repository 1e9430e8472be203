import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.current import SignedInRequest
from apps.core.exports import table_response
from apps.core.pages import form_page, posted
from apps.installations import actions
from apps.installations.access import for_editors, for_operators
from apps.installations.forms import SourceForm, StreamForm
from apps.installations.models import Gas, Installation, Stream


@for_operators
def stream_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    streams = list(installation.streams.all())
    active = [stream for stream in streams if not stream.archived_at]
    if "format" in request.GET:
        header = [_("Stream or source"), _("Type"), _("Class"), _("Tier required"), _("Uncertainty limit")]
        rows = (
            [
                row.name,
                row.type_name,
                row.get_stream_class_display(),
                row.requirement.tier,
                row.requirement.threshold_pct,
            ]
            for row in active
        )
        return table_response("source-streams", header, rows, request.GET["format"])
    context = {
        "installation": installation,
        "streams": active,
        "archived": [stream for stream in streams if stream.archived_at],
    }
    return render(request, "installations/streams.html", context)


@for_editors
def add(request: SignedInRequest, installation: Installation, measured: bool) -> HttpResponse:
    def save(form: StreamForm | SourceForm) -> str:
        return actions.save_stream(stream=form.instance, by=request.user).get_absolute_url()

    form_class = SourceForm if measured else StreamForm
    return form_page(
        request,
        form_class(**posted(request), instance=Stream(installation=installation)),
        save,
        template="installations/stream_add.html",
        installation=installation,
        measured=measured,
    )


@for_operators
def edit(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    def save(form: StreamForm | SourceForm) -> str:
        actions.save_stream(stream=form.instance, by=request.user)
        messages.success(request, _("“%(name)s” is saved.") % {"name": form.instance})
        return request.path

    stream = get_object_or_404(installation.streams.active(), pk=stream_id)
    form_class = SourceForm if stream.is_source else StreamForm
    return form_page(
        request,
        form_class(**posted(request), instance=installation.streams.get(pk=stream_id)),
        save,
        template="installations/stream_edit.html",
        installation=installation,
        stream=stream,
    )


@require_GET
@for_operators
def requirement(request: SignedInRequest, installation: Installation) -> HttpResponse:
    """The tier that the form's present answers would need."""
    form_class = SourceForm if "gas" in request.GET else StreamForm
    if request.GET.get("gas") == Gas.N2O:
        installation.n2o_activity = True
    form = form_class(request.GET, instance=Stream(installation=installation))
    is_known = not {"type", "gas", "stream_class"} & set(form.errors)
    return render(request, "installations/requirement.html", {"stream": form.instance if is_known else None})


@require_POST
@for_editors
def archive(
    request: SignedInRequest, installation: Installation, stream_id: uuid.UUID, archived: bool
) -> HttpResponse:
    stream = get_object_or_404(installation.streams, pk=stream_id)
    actions.set_stream_archived(stream=stream, archived=archived, by=request.user)
    return redirect(reverse("installations:streams", args=[installation.pk]))
