import uuid
from typing import Any

from django.contrib import messages
from django.db.models import Count, Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import form_page, paginate, posted
from apps.deliveries import actions
from apps.deliveries.coverage import gaps
from apps.deliveries.forms import DeliveryForm, LogFilter, source_streams
from apps.deliveries.models import Delivery
from apps.installations.access import for_editors, for_readers
from apps.installations.actions import delete
from apps.installations.models import Installation

SUGGESTIONS = 500


@for_readers
def log(request: SignedInRequest, installation: Installation) -> HttpResponse:
    form = LogFilter(request.GET, installation)
    deliveries = form.matching()
    page = paginate(request, deliveries.values_list("pk", flat=True))
    shown = (
        Delivery.objects.filter(pk__in=list(page)).with_cover().select_related("stream", "meter__supplier")
    )
    totals = deliveries.order_by("stream__name", "unit").values("stream__name", "unit")
    context = {
        "installation": installation,
        "form": form,
        "page": page,
        "deliveries": shown,
        "totals": totals.annotate(total=Sum("amount"), count=Count("pk")),
        "gap_count": len(gaps([installation.pk])),
        "has_deliveries": installation.deliveries.exists(),
        "has_streams": source_streams(installation).exists(),
    }
    return render(request, "deliveries/log.html", context)


@for_editors
def edit(
    request: SignedInRequest, installation: Installation, delivery_id: uuid.UUID | None = None
) -> HttpResponse:
    back = reverse("deliveries:log", args=[installation.pk])
    initial: Any
    if delivery_id:
        delivery, initial = get_object_or_404(installation.deliveries, pk=delivery_id), {}
    else:
        delivery = Delivery(installation=installation)
        initial = installation.deliveries.order_by("-created_at").values("stream", "unit").first() or {}

    def save(form: DeliveryForm) -> str:
        names = {name: form.cleaned_data[name] for name in ("supplier", "meter_number")}
        actions.save_delivery(delivery=form.instance, by=request.user, **names)
        messages.success(request, _("The delivery is saved."))
        return request.path if "another" in request.POST else back

    return form_page(
        request,
        DeliveryForm(instance=delivery, initial=initial, **posted(request)),
        save,
        template="deliveries/delivery.html",
        installation=installation,
        title=_("Correct a delivery") if delivery_id else _("Add a delivery"),
        delivery_id=delivery_id,
        cancel_url=back,
        suppliers=installation.suppliers.values_list("name", flat=True)[:SUGGESTIONS],
        meters=installation.suppliermeters.order_by("number")
        .values_list("number", flat=True)
        .distinct()[:SUGGESTIONS],
    )


@require_POST
@for_editors
def remove(request: SignedInRequest, installation: Installation, delivery_id: uuid.UUID) -> HttpResponse:
    delete(get_object_or_404(installation.deliveries, pk=delivery_id), by=request.user)
    messages.success(request, _("The delivery is removed."))
    return redirect("deliveries:log", installation.pk)
