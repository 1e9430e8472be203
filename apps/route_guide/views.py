import uuid

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.current import SignedInRequest
from apps.calibrations.actions import choose_route
from apps.calibrations.evidence import page_url
from apps.calibrations.standing import standing_of
from apps.calibrations.wording import figure
from apps.core.pages import form_page, next_url, own_url, posted
from apps.core.vocabulary import route_name
from apps.installations.access import editing, for_editors, for_operators
from apps.installations.models import Installation
from apps.instruments.actions import save_instrument
from apps.instruments.models import Instrument
from apps.instruments.purposes import Purpose
from apps.instruments.views.pages import frame, instrument_of, onward
from apps.measurements.usage import streams_using
from apps.route_guide.comparison import options_for, recommend
from apps.route_guide.forms import QuestionsForm


@for_editors
def questions(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    def save(form: QuestionsForm) -> str:
        with editing(installation, request.user):
            instrument = save_instrument(instrument=form.instance, evidence=form.evidence, by=request.user)
            is_renewed = form.initial["verified_until_date"] and "verified_until_date" in form.changed_data
            if is_renewed and instrument.legal_control and not form.evidence[Purpose.VERIFICATION]:
                messages.warning(
                    request, _("The verification’s date has changed. Attach the new certificate.")
                )
            if "compare" not in request.POST:
                if instrument.basis:
                    messages.success(request, _("“%(name)s” is saved.") % {"name": instrument})
                    return next_url(request, instrument.get_absolute_url())
                best = recommend(options_for(instrument))
                if best and not best.misses_tier:
                    return _adopt(request, instrument, best.route.basis)
        return onward(request, "route_guide:compare", instrument)

    instrument = instrument_of(installation, instrument_id)
    form = QuestionsForm(**posted(request), instance=instrument, ask_all="all" in request.GET)
    return form_page(
        request, form, save, template="route_guide/questions.html", **frame(installation, instrument_id)
    )


@require_GET
@for_operators
def compare(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    context = frame(installation, instrument_id)
    options = options_for(context["instrument"])
    return render(
        request, "route_guide/compare.html", context | {"options": options, "best": recommend(options)}
    )


@require_POST
@for_editors
def choose(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    return redirect(
        _adopt(request, instrument_of(installation, instrument_id), request.POST.get("basis", ""))
    )


def _adopt(request: SignedInRequest, instrument: Instrument, basis: str) -> str:
    choose_route(instrument=instrument, basis=basis, by=request.user)
    route = standing_of(instrument).route(basis)
    values = {
        "name": instrument,
        "route": route_name(route.code),
        "figure": figure(route.result or {}, instrument.unit),
    }
    messages.success(request, _("“%(name)s” now follows route %(route)s, with %(figure)s.") % values)
    return _end_of_guide(request, instrument)


def _end_of_guide(request: SignedInRequest, instrument: Instrument) -> str:
    """Pages that mend a route lead back to the comparison, which remembers where the user first came from."""
    url, comparison = next_url(request, ""), page_url("route_guide:compare", instrument)
    while url.startswith(comparison):
        url = QueryDict(url.partition("?")[2]).get("next", "")
    return own_url(url, instrument.get_absolute_url())


@require_GET
@for_operators
def streams(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    context = {
        "installation": installation,
        "streams": streams_using(instrument_of(installation, instrument_id)),
    }
    return render(request, "route_guide/streams.html", context)
