from tests.deliveries.builders import add_delivery, add_evidence
from tests.permissions.matrix import EDITORS, READERS, Row, installation


def delivery(world):
    return {**installation(world), "delivery_id": add_delivery(world).pk}


def supplier(world):
    return {**installation(world), "supplier_id": add_delivery(world).meter.supplier_id}


def meter(world):
    return {**supplier(world), "meter_id": add_delivery(world).meter_id}


def evidence(world):
    return {**supplier(world), "evidence_id": add_evidence(world, add_delivery(world).meter).pk}


ROWS = {
    "deliveries:log": Row(installation, get=READERS),
    "deliveries:add": Row(installation, get=EDITORS, post=EDITORS),
    "deliveries:edit": Row(delivery, get=EDITORS, post=EDITORS),
    "deliveries:remove": Row(delivery, post=EDITORS),
    "deliveries:suppliers": Row(installation, get=READERS),
    "deliveries:supplier_add": Row(installation, get=EDITORS, post=EDITORS),
    "deliveries:supplier": Row(supplier, get=READERS),
    "deliveries:supplier_edit": Row(supplier, get=EDITORS, post=EDITORS),
    "deliveries:supplier_remove": Row(supplier, post=EDITORS),
    "deliveries:meter_add": Row(supplier, get=EDITORS, post=EDITORS),
    "deliveries:meter_edit": Row(meter, get=EDITORS, post=EDITORS),
    "deliveries:evidence_add": Row(supplier, get=EDITORS, post=EDITORS),
    "deliveries:evidence_edit": Row(evidence, get=EDITORS, post=EDITORS),
    "deliveries:evidence_remove": Row(evidence, post=EDITORS),
}
