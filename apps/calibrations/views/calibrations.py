import uuid
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.calibrations import actions, wording
from apps.calibrations.chart import error_chart
from apps.calibrations.drift import FEWEST_CALIBRATIONS, Drift, drift_of
from apps.calibrations.evidence import page_url
from apps.calibrations.forms import COLUMNS, EMPTY_ROWS, CalibrationForm, InstrumentChoiceForm, WithdrawalForm
from apps.calibrations.models import Calibration
from apps.calibrations.results import in_service
from apps.calibrations.snapshot import describe_calibration
from apps.calibrations.standing import standing_of
from apps.core.formatting import format_percent
from apps.core.numbers import spell_for_input
from apps.core.pages import form_page, next_url, paginate, posted, search_text
from apps.installations.access import for_editors, for_readers
from apps.installations.models import Installation
from apps.instruments.purposes import Purpose
from apps.instruments.views.pages import frame, instrument_of

MANY_ROWS = 25
LONGEST_HISTORY = 100


@for_readers
def calibration_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    calibrations = installation.calibrations.select_related("instrument")
    if query := search_text(request):
        searched = ("instrument__tag", "instrument__name", "laboratory", "certificate")
        calibrations = calibrations.filter(
            Q(*((f"{name}__icontains", query) for name in searched), _connector=Q.OR)
        )
    context = {"installation": installation, "page": paginate(request, calibrations), "query": query}
    return render(request, "calibrations/list.html", context)


@for_editors
def start(request: SignedInRequest, installation: Installation) -> HttpResponse:
    return form_page(
        request,
        InstrumentChoiceForm(installation=installation, **posted(request)),
        lambda form: page_url("calibrations:add", form.cleaned_data["instrument"]),
        layout="installations/base.html",
        installation=installation,
        title=_("Record calibration"),
        intro=_("The instrument must be in the register first."),
        submit=_("Continue"),
        cancel_url=reverse("calibrations:list", args=[installation.pk]),
    )


@for_editors
def add(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    instrument = instrument_of(installation, instrument_id)
    calibration = Calibration(installation=installation, instrument=instrument)
    return _form_page(request, installation, calibration, _("Record calibration"))


@for_editors
def edit(request: SignedInRequest, installation: Installation, calibration_id: uuid.UUID) -> HttpResponse:
    calibration = get_object_or_404(installation.calibrations.current(), pk=calibration_id)
    return _form_page(request, installation, calibration, _("Change calibration"))


def _form_page(
    request: SignedInRequest, installation: Installation, calibration: Calibration, title: str
) -> HttpResponse:
    def save(form: CalibrationForm) -> str:
        evidence = {
            Purpose.CERTIFICATE.value: form.cleaned_data["certificate_file"],
            Purpose.LABORATORY.value: form.cleaned_data["laboratory_file"],
        }
        actions.save_calibration(
            calibration=calibration, points=form.points, evidence=evidence, by=request.user
        )
        if calibration.counts:
            messages.success(request, _("The calibration is saved."))
        else:
            messages.warning(
                request, _("Saved as a check. A calibration needs at least two points above zero.")
            )
        return next_url(request, calibration.get_absolute_url())

    empty_rows = MANY_ROWS if "more" in request.GET else EMPTY_ROWS
    return form_page(
        request,
        CalibrationForm(**posted(request), instance=calibration, empty_rows=empty_rows),
        save,
        template="calibrations/form.html",
        title=title,
        columns=COLUMNS.values(),
        **frame(installation, calibration.instrument_id),
    )


@for_readers
def detail(request: SignedInRequest, installation: Installation, calibration_id: uuid.UUID) -> HttpResponse:
    calibration = get_object_or_404(installation.calibrations, pk=calibration_id)
    context = {"calibration": calibration, **frame(installation, calibration.instrument_id)}
    calibration.instrument = context["instrument"]
    context["shown"] = wording.calibration(describe_calibration(calibration))
    if result := calibration.as_left:
        figures = in_service(calibration.instrument, result.pct)
        context |= {"in_service": figures, "formula": wording.formula(figures, "")}
    return render(request, "calibrations/detail.html", context)


@for_editors
def withdraw(request: SignedInRequest, installation: Installation, calibration_id: uuid.UUID) -> HttpResponse:
    def save(form: WithdrawalForm) -> str:
        actions.withdraw_calibration(
            calibration=calibration, reason=form.cleaned_data["reason"], by=request.user
        )
        return calibration.get_absolute_url()

    calibration = get_object_or_404(installation.calibrations.current(), pk=calibration_id)
    return form_page(
        request,
        WithdrawalForm(**posted(request)),
        save,
        template="instruments/form.html",
        title=_("Withdraw calibration"),
        intro=_("It stays in the history and in frozen versions, but no longer counts."),
        submit=_("Withdraw"),
        cancel_url=calibration.get_absolute_url(),
        **frame(installation, calibration.instrument_id),
    )


@for_readers
def history(request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID) -> HttpResponse:
    context = frame(installation, instrument_id)
    instrument = context["instrument"]
    standing = standing_of(instrument)
    counting = list(instrument.calibrations.counting()[:LONGEST_HISTORY])
    limit = standing.chosen.result["uncertainty_pct"] if standing.chosen and standing.chosen.result else None
    drift = drift_of(counting, standing.interval_months(), limit)
    context |= {
        "page": paginate(request, instrument.calibrations.all()),
        "limit": limit,
        "chart": error_chart(counting, limit),
        "drift": drift,
        "use_factor": drift and _suggestion(drift),
        "fewest": FEWEST_CALIBRATIONS,
        "default_factor": instrument.book.value("default_adjustment_factor").value,
    }
    return render(request, "calibrations/history.html", context)


def _suggestion(drift: Drift) -> str:
    """The query that fills in the form for drift and intervals. The factor holds only with its interval."""
    reason = _("Its calibrations show a drift of %(drift)s ± %(uncertainty)s a year.") % {
        "drift": format_percent(drift.per_year_pct),
        "uncertainty": format_percent(drift.uncertainty_pct),
    }
    factor = spell_for_input(drift.adjustment_factor)
    return urlencode(
        {"adjustment_factor": factor, "adjustment_reason": reason, "interval_months": drift.for_months}
    )
