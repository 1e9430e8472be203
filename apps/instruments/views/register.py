import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import form_page, next_url, posted
from apps.installations.access import for_editors
from apps.installations.models import Installation
from apps.instruments import actions
from apps.instruments.forms.register import (
    InstrumentForm,
    MaintenanceForm,
    NewInstrumentForm,
    SuccessorForm,
)
from apps.instruments.models import Instrument, Maintenance
from apps.instruments.views.pages import frame, instrument_of, onward


@for_editors
def add(request: SignedInRequest, installation: Installation) -> HttpResponse:
    def save(form: NewInstrumentForm) -> str:
        instrument = actions.save_instrument(instrument=form.instance, by=request.user)
        return onward(request, "route_guide:questions", instrument)

    initial = {name: request.GET[name] for name in ("kind", "medium") if name in request.GET}
    return form_page(
        request,
        NewInstrumentForm(**posted(request), instance=Instrument(installation=installation), initial=initial),
        save,
        layout="installations/base.html",
        installation=installation,
        title=_("Add instrument"),
        intro=_("A meter, scale, gauge or sampling method. The next page asks how accurate it is."),
        submit=_("Add and continue"),
        cancel_url=next_url(request, reverse("instruments:list", args=[installation.pk])),
    )


@for_editors
def edit(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    def save(form: InstrumentForm) -> str:
        actions.save_instrument(instrument=form.instance, by=request.user)
        messages.success(request, _("“%(name)s” is saved.") % {"name": form.instance})
        return next_url(request, form.instance.get_absolute_url())

    form = InstrumentForm(**posted(request), instance=instrument_of(installation, instrument_id))
    return form_page(
        request,
        form,
        save,
        template="instruments/form.html",
        title=_("Details"),
        **frame(installation, instrument_id),
    )


@for_editors
def replace(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    def save(form: SuccessorForm) -> str:
        move_streams = form.cleaned_data["move_streams"]
        successor = actions.replace_instrument(
            instrument=instrument, successor=form.instance, by=request.user, move_streams=move_streams
        )
        if move_streams:
            messages.success(request, _("“%(name)s” is saved.") % {"name": successor})
        else:
            messages.success(
                request, _("The old instrument is archived. Choose the new one in each stream that used it.")
            )
        return onward(request, "route_guide:questions", successor)

    instrument = instrument_of(installation, instrument_id)
    return form_page(
        request,
        SuccessorForm(**posted(request), instance=actions.draft_successor(instrument)),
        save,
        template="instruments/form.html",
        title=_("Replace with a new instrument"),
        intro=_("Describe the new one. The old one is archived with its calibrations and evidence."),
        submit=_("Replace and continue"),
        cancel_url=instrument.get_absolute_url(),
        **frame(installation, instrument_id),
    )


@require_POST
@for_editors
def archive(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID, archived: bool
) -> HttpResponse:
    instrument = instrument_of(installation, instrument_id)
    actions.set_instrument_archived(instrument=instrument, archived=archived, by=request.user)
    return redirect(instrument)


@for_editors
def maintain(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    def save(form: MaintenanceForm) -> str:
        actions.record_maintenance(maintenance=form.instance, by=request.user)
        return f"{instrument.get_absolute_url()}#maintenance"

    instrument = instrument_of(installation, instrument_id)
    maintenance = Maintenance(installation=installation, instrument=instrument, date=timezone.localdate())
    return form_page(
        request,
        MaintenanceForm(**posted(request), instance=maintenance),
        save,
        template="instruments/form.html",
        title=_("Record maintenance"),
        cancel_url=instrument.get_absolute_url(),
        **frame(installation, instrument_id),
    )


@require_POST
@for_editors
def remove_maintenance(
    request: SignedInRequest, installation: Installation, maintenance_id: uuid.UUID
) -> HttpResponse:
    maintenance = get_object_or_404(installation.maintenances, pk=maintenance_id)
    actions.remove_maintenance(maintenance=maintenance, by=request.user)
    return redirect(f"{maintenance.instrument.get_absolute_url()}#maintenance")
