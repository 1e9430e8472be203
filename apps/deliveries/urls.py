from django.urls import path

from apps.deliveries.views import log, suppliers

app_name = "deliveries"

LOG = "installations/<uuid:installation_id>/deliveries/"
SUPPLIER = f"{LOG}suppliers/<uuid:supplier_id>/"

urlpatterns = [
    path(LOG, log.log, name="log"),
    path(f"{LOG}add/", log.edit, name="add"),
    path(f"{LOG}<uuid:delivery_id>/", log.edit, name="edit"),
    path(f"{LOG}<uuid:delivery_id>/remove/", log.remove, name="remove"),
    path(f"{LOG}suppliers/", suppliers.suppliers, name="suppliers"),
    path(f"{LOG}suppliers/add/", suppliers.edit_supplier, name="supplier_add"),
    path(SUPPLIER, suppliers.supplier, name="supplier"),
    path(f"{SUPPLIER}edit/", suppliers.edit_supplier, name="supplier_edit"),
    path(f"{SUPPLIER}remove/", suppliers.remove_supplier, name="supplier_remove"),
    path(f"{SUPPLIER}meters/add/", suppliers.edit_meter, name="meter_add"),
    path(f"{SUPPLIER}meters/<uuid:meter_id>/", suppliers.edit_meter, name="meter_edit"),
    path(f"{SUPPLIER}evidence/add/", suppliers.edit_evidence, name="evidence_add"),
    path(f"{SUPPLIER}evidence/<uuid:evidence_id>/", suppliers.edit_evidence, name="evidence_edit"),
    path(f"{SUPPLIER}evidence/<uuid:evidence_id>/remove/", suppliers.remove_evidence, name="evidence_remove"),
]
