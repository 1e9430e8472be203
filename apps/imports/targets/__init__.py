"""For each kind of list: `plan` checks rows against the installation's records, and `export` lists those."""

from types import ModuleType

from apps.imports.models import Kind, Upload
from apps.imports.reading import Table, read_table
from apps.imports.targets import calibrations, certificates, deliveries, instruments
from apps.imports.targets.plan import Plan

TARGETS: dict[str, ModuleType] = {
    Kind.INSTRUMENTS: instruments,
    Kind.CALIBRATIONS: calibrations,
    Kind.DELIVERIES: deliveries,
}


def read_upload(upload: Upload) -> Table:
    if upload.is_certificate:
        return certificates.read(upload)
    return read_table(upload.kind, bytes(upload.content), upload.answers)


def plan_import(upload: Upload, table: Table) -> Plan:
    return TARGETS[upload.kind].plan(upload, table) if table.records else Plan(table)
