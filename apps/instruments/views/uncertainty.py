"""Changes to what a route rests on: drift and intervals, and the list of components."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.errors import Refused
from apps.core.pages import form_page, next_url, posted
from apps.installations.access import for_editors
from apps.installations.models import Installation
from apps.instruments import actions
from apps.instruments.components import components_of
from apps.instruments.forms.components import StartForm
from apps.instruments.forms.register import InServiceForm
from apps.instruments.models import Instrument
from apps.instruments.purposes import Purpose
from apps.instruments.views.pages import frame, instrument_of, onward

_SUGGESTED = ("adjustment_factor", "adjustment_reason", "interval_months", "interval_source")


@for_editors
def in_service(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID
) -> HttpResponse:
    def save(form: InServiceForm) -> str:
        evidence = {Purpose.OWN_FIGURE.value: form.cleaned_data["evidence"]}
        actions.save_instrument(instrument=form.instance, evidence=evidence, by=request.user)
        messages.success(request, _("“%(name)s” is saved.") % {"name": form.instance})
        return next_url(request, form.instance.get_absolute_url())

    suggested = {name: request.GET[name] for name in _SUGGESTED if name in request.GET}
    return form_page(
        request,
        InServiceForm(
            **posted(request), instance=instrument_of(installation, instrument_id), initial=suggested
        ),
        save,
        template="instruments/form.html",
        title=_("Drift and intervals"),
        intro=_(
            "Leave these empty to use the rules’ values. Figures of your own need the authority’s consent."
        ),
        **frame(installation, instrument_id),
    )


@require_POST
@for_editors
def remove_component(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID, index: int
) -> HttpResponse:
    instrument = _as_seen(request, instrument_of(installation, instrument_id))
    rows = [row for position, row in enumerate(components_of(instrument)) if position != index]
    actions.save_components(instrument=instrument, components=rows, by=request.user)
    return redirect(onward(request, "instruments:components", instrument))


@require_POST
@for_editors
def start_from(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID
) -> HttpResponse:
    def save(form: StartForm) -> str:
        actions.save_instrument(instrument=form.instance, by=request.user)
        return onward(request, "instruments:components", form.instance)

    form = StartForm(**posted(request), instance=instrument_of(installation, instrument_id))
    context = frame(installation, instrument_id)
    return form_page(
        request, form, save, template="instruments/form.html", title=_("Full assessment"), **context
    )


def _as_seen(request: SignedInRequest, instrument: Instrument) -> Instrument:
    """Rows are named by position, which means nothing once someone else has changed the list."""
    if request.POST.get("revision") != str(instrument.revision):
        raise Refused(_("Someone changed this instrument in the meantime. Open the page again."))
    return instrument
