import uuid
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from apps.accounts.current import SignedInRequest
from apps.calculation import CaseError, assess
from apps.core.canonical import digest
from apps.core.documents import Documents
from apps.core.findings import describe_faults
from apps.core.pages import form_page, posted
from apps.insights import actions
from apps.insights.forms import MonteCarloForm
from apps.insights.snapshot import reach
from apps.insights.tasks import simulate
from apps.insights.what_if import WhatIfForm
from apps.installations.access import for_operators
from apps.installations.models import Installation, Stream
from apps.jobs.running import latest_job
from apps.measurements.snapshot import stream_case


@for_operators
def improve(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    stream = get_object_or_404(installation.streams.active(), pk=stream_id)
    context: dict[str, Any] = {"installation": installation, "stream": stream}
    if documents := _assessed(stream):
        figures = documents.stream_figures[stream.key]
        achieved, required = figures["tier_achieved"] or 0, figures["tier_required"] or 0
        tiers = [None, required] if required > achieved + 1 else [None]
        form = WhatIfForm(request.GET or None, documents=documents, key=stream.key)
        context.update(
            figures=figures,
            outlooks=[reach(documents.case, stream.key, tier) for tier in tiers],
            form=form,
            **_trial(form),
        )
    return render(request, "insights/improve.html", context)


@for_operators
def monte_carlo(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    def save(form: MonteCarloForm) -> str:
        actions.start_monte_carlo(stream=stream, by=request.user, **form.cleaned_data)
        return request.path

    stream = get_object_or_404(installation.streams.active(), pk=stream_id)
    documents, job = _assessed(stream), latest_job(simulate, stream.pk)
    return form_page(
        request,
        MonteCarloForm(**posted(request), initial=job and job.arguments),
        save,
        template="insights/monte_carlo.html",
        installation=installation,
        stream=stream,
        is_ready=documents is not None,
        job=job,
        is_stale=documents and job and job.result and job.result["case_digest"] != digest(documents.case),
    )


def _assessed(stream: Stream) -> Documents | None:
    """None until the stream has an uncertainty. Its Quantity tab says what is missing."""
    if (case := stream_case(stream, timezone.localdate())) is None:
        return None
    try:
        documents = Documents(case, assess(case))
    except CaseError:
        return None
    return None if documents.stream_figures[stream.key]["uncertainty_pct"] is None else documents


def _trial(form: WhatIfForm) -> dict[str, Any]:
    if not form.is_valid() or not any(form.cleaned_data.values()):
        return {}
    case = form.changed_case()
    try:
        return {"trial": Documents(case, assess(case)).stream_figures[form.key]}
    except CaseError as error:
        return {"trial_failure": describe_faults(error, case)}
