import uuid
from typing import Any

from django.contrib import messages
from django.db.models import Count, Max
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.exports import table_response
from apps.core.pages import form_page, next_url, paginate, posted
from apps.deliveries import actions
from apps.deliveries.coverage import gaps
from apps.deliveries.forms import EvidenceForm, MeterForm, SupplierForm
from apps.deliveries.models import MeterEvidence, Supplier, SupplierMeter
from apps.installations.access import for_editors, for_readers
from apps.installations.actions import delete
from apps.installations.models import Installation

LAYOUT = "installations/base.html"
GAPS_LISTED = 200


@for_readers
def suppliers(request: SignedInRequest, installation: Installation) -> HttpResponse:
    listed = installation.suppliers.annotate(
        meter_count=Count("meters", distinct=True), last_date=Max("meters__deliveries__date")
    )
    if "format" in request.GET and request.GET.get("list") == "suppliers":
        header = [_("Supplier"), _("Meters"), _("Last delivery")]
        named = listed.order_by("key").values_list("name", "meter_count", "last_date")
        return table_response("suppliers", header, named, request.GET["format"])
    found = gaps([installation.pk])
    if "format" in request.GET:
        header = [_("Supplier"), _("Meter"), _("Deliveries"), _("First date"), _("Last date")]
        rows = [
            [gap.meter.supplier.name, gap.meter.number, gap.count, gap.first_date, gap.last_date]
            for gap in found
        ]
        return table_response("missing-evidence", header, rows, request.GET["format"])
    context = {
        "installation": installation,
        "page": paginate(request, listed.order_by("key")),
        "gaps": found[:GAPS_LISTED],
        "more_gaps": len(found[GAPS_LISTED:]),
    }
    return render(request, "deliveries/suppliers.html", context)


@for_readers
def supplier(request: SignedInRequest, installation: Installation, supplier_id: uuid.UUID) -> HttpResponse:
    supplier = get_object_or_404(installation.suppliers, pk=supplier_id)
    meters = supplier.meters.select_related("instrument").annotate(count=Count("deliveries")).order_by("key")
    evidence = list(supplier.evidence.select_related("meter"))
    files = installation.attachments.by_subject(item.pk for item in evidence)
    context = {
        "installation": installation,
        "supplier": supplier,
        "has_deliveries": installation.deliveries.filter(meter__supplier=supplier).exists(),
        "page": paginate(request, meters),
        "gaps": {gap.meter.pk: gap for gap in gaps([installation.pk])},
        "evidence": [(item, files[item.pk]) for item in evidence],
    }
    return render(request, "deliveries/supplier.html", context)


@for_editors
def edit_supplier(
    request: SignedInRequest, installation: Installation, supplier_id: uuid.UUID | None = None
) -> HttpResponse:
    supplier = _own(installation.suppliers, supplier_id) or Supplier(installation=installation)
    merging = _("If you give it another supplier’s name, the two are merged. That cannot be undone.")
    return form_page(
        request,
        SupplierForm(instance=supplier, **posted(request)),
        lambda form: actions.save_supplier(supplier=form.instance, by=request.user).get_absolute_url(),
        layout=LAYOUT,
        installation=installation,
        title=_("Rename the supplier") if supplier_id else _("Add a supplier"),
        intro=merging if supplier_id else "",
        cancel_url=reverse("deliveries:suppliers", args=[installation.pk]),
    )


@require_POST
@for_editors
def remove_supplier(
    request: SignedInRequest, installation: Installation, supplier_id: uuid.UUID
) -> HttpResponse:
    actions.delete_supplier(supplier=_own(installation.suppliers, supplier_id), by=request.user)
    messages.success(request, _("The supplier is removed."))
    return redirect("deliveries:suppliers", installation.pk)


@for_editors
def edit_meter(
    request: SignedInRequest,
    installation: Installation,
    supplier_id: uuid.UUID,
    meter_id: uuid.UUID | None = None,
) -> HttpResponse:
    supplier = _own(installation.suppliers, supplier_id)
    meter = _own(supplier.meters, meter_id) or SupplierMeter(installation=installation, supplier=supplier)
    return form_page(
        request,
        MeterForm(instance=meter, **posted(request)),
        lambda form: actions.save_meter(meter=form.instance, by=request.user).get_absolute_url(),
        layout=LAYOUT,
        installation=installation,
        title=_("A meter of %(supplier)s") % {"supplier": supplier},
        cancel_url=supplier.get_absolute_url(),
    )


@for_editors
def edit_evidence(
    request: SignedInRequest,
    installation: Installation,
    supplier_id: uuid.UUID,
    evidence_id: uuid.UUID | None = None,
) -> HttpResponse:
    supplier = _own(installation.suppliers, supplier_id)
    evidence = _own(supplier.evidence, evidence_id) or MeterEvidence(
        installation=installation, supplier=supplier
    )
    initial = {name: request.GET[name] for name in ("kind", "meter") if name in request.GET}

    def save(form: EvidenceForm) -> str:
        actions.save_evidence(evidence=form.instance, upload=form.cleaned_data["file"], by=request.user)
        if not installation.attachments.of(evidence).exists():
            messages.warning(
                request, _("The evidence is saved, but it counts only once its file is attached.")
            )
            return supplier.get_absolute_url()
        messages.success(request, _("The evidence is saved."))
        return next_url(request, supplier.get_absolute_url())

    return form_page(
        request,
        EvidenceForm(instance=evidence, initial=initial, **posted(request)),
        save,
        template="deliveries/evidence.html",
        layout=LAYOUT,
        installation=installation,
        title=_("Evidence from %(supplier)s") % {"supplier": supplier},
        intro=_("A contract stands for each of the supplier’s meters that has no valid evidence of its own."),
        cancel_url=supplier.get_absolute_url(),
        evidence=evidence if evidence_id else None,
        gaps=[gap for gap in gaps([installation.pk]) if gap.meter.supplier_id == supplier.pk][:GAPS_LISTED],
    )


@require_POST
@for_editors
def remove_evidence(
    request: SignedInRequest, installation: Installation, supplier_id: uuid.UUID, evidence_id: uuid.UUID
) -> HttpResponse:
    supplier = _own(installation.suppliers, supplier_id)
    delete(_own(supplier.evidence, evidence_id), by=request.user)
    messages.success(request, _("The evidence is removed. Frozen versions that use it keep it."))
    return redirect(supplier)


def _own(records: Any, pk: uuid.UUID | None) -> Any:
    return get_object_or_404(records, pk=pk) if pk else None
