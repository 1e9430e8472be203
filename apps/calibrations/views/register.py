"""The register's pages that show a route. They are served from here, as a route depends on calibrations."""

import uuid
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.calibrations import wording
from apps.calibrations.due import due_for
from apps.calibrations.evidence import gaps_of, missing_purposes, needed_purposes, obstacles_of
from apps.calibrations.routes import Route
from apps.calibrations.snapshot import describe_identity, describe_route
from apps.calibrations.standing import standing_of, standings_of
from apps.calibrations.templatetags.frozen_instruments import presented
from apps.core.pages import form_page, paginate, posted
from apps.installations.access import for_editors, for_readers
from apps.installations.models import Installation
from apps.instruments.actions import save_components, save_instrument
from apps.instruments.components import components_of
from apps.instruments.forms.components import ComponentForm, StartForm
from apps.instruments.forms.register import FilterForm
from apps.instruments.forms.steps import StepsForm
from apps.instruments.influences import component_prompts
from apps.instruments.models import Basis, Instrument
from apps.instruments.purposes import Purpose
from apps.instruments.views.pages import frame, instrument_of, onward

LATEST_MAINTENANCE = 10


@for_readers
def instrument_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    form = FilterForm(request.GET)
    page = paginate(request, form.narrow(installation.instruments.all()))
    ids = [instrument.pk for instrument in page]
    standings = standings_of(Instrument.objects.filter(pk__in=ids))
    context = {
        "installation": installation,
        "form": form,
        "page": page,
        "rows": sorted(standings, key=lambda standing: ids.index(standing.instrument.pk)),
        "has_instruments": installation.instruments.exists(),
    }
    return render(request, "calibrations/register/list.html", context)


@for_readers
def detail(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    context = frame(installation, instrument_id)
    instrument = context["instrument"]
    context["view"] = _overview(instrument)
    context["maintenances"] = paginate(request, instrument.maintenances.all(), LATEST_MAINTENANCE)
    return render(request, "calibrations/register/detail.html", context)


@for_editors
def steps(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    def save(form: StepsForm) -> str:
        form.instance.checklist = [asdict(answer) for answer in form.answers]
        evidence = {Purpose.CONDITIONS.value: form.cleaned_data["evidence"]}
        save_instrument(instrument=form.instance, evidence=evidence, by=request.user)
        messages.success(request, _("The check-list is saved and compared."))
        return request.get_full_path()

    form = StepsForm(**posted(request), instance=instrument_of(installation, instrument_id))
    context = frame(installation, instrument_id)
    view = _steps_of(context["instrument"])
    return form_page(request, form, save, template="calibrations/register/steps.html", view=view, **context)


@for_editors
def components(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID, index: int | None = None
) -> HttpResponse:
    """The list, with the form that adds a component or changes the one at `index`."""

    def save(form: ComponentForm) -> str:
        instrument.revision = form.cleaned_data["revision"]
        position = slice(len(rows), None) if index is None else slice(index, index + 1)
        rows[position] = [form.component]
        save_components(instrument=instrument, components=rows, by=request.user)
        return onward(request, "instruments:components", instrument)

    instrument = instrument_of(installation, instrument_id)
    rows = components_of(instrument)
    if index is not None and index >= len(rows):
        raise Http404
    context = frame(installation, instrument_id)
    return form_page(
        request,
        ComponentForm(
            instrument=instrument, component=None if index is None else rows[index], **posted(request)
        ),
        save,
        template="calibrations/register/components.html",
        view=_shown(standing_of(context["instrument"]).route(Basis.COMPONENTS)),
        is_new=index is None,
        prompts=component_prompts(instrument),
        start_form=StartForm(instance=context["instrument"]),
        **context,
    )


def _steps_of(instrument: Instrument) -> dict[str, Any]:
    """The chosen route if it takes the four steps, else the first with a figure that would."""
    standing = standing_of(instrument)
    bases = (instrument.basis or Basis.LEGAL, Basis.SPECIFICATION, Basis.CALIBRATION, Basis.DEFAULT)
    routes = [route for route in map(standing.route, bases) if route.needs_steps and route.result]
    return {"calibration": standing.calibration, **(_shown(routes[0]) if routes else {})}


def _overview(instrument: Instrument) -> dict[str, Any]:
    standing = standing_of(instrument)
    route = standing.chosen
    dues = due_for(Instrument.objects.active().filter(pk=instrument.pk))
    own_files = [file for file in standing.files if file.subject_id == instrument.pk]
    wanted = (
        [purpose for purpose in needed_purposes(route) if purpose != Purpose.CERTIFICATE] if route else []
    )
    return {
        **(_shown(route) if route else {}),
        "standing": standing,
        "identity": list(wording.identity(describe_identity(instrument))),
        "dues": [due for due in dues if due.date],
        "purposes": list(dict.fromkeys([*wanted, *(file.purpose for file in own_files)])) or [""],
        "missing": missing_purposes(route) if route else [],
    }


def _shown(route: Route) -> dict[str, Any]:
    instrument = route.instrument
    shown = route.result and presented(
        describe_route(route), route.result, instrument.is_own, instrument.book
    )
    return {"route": route, "shown": shown, "obstacles": obstacles_of(route), "gaps": gaps_of(route)}
