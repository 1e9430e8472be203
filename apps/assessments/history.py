"""The history names the parts of measurements, instruments and versions as the comparison does."""

import uuid
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.assessments.comparison.labels import CODES, FIELDS
from apps.assessments.models import Version
from apps.audit.terms import Terms, describe, with_local_date
from apps.calculation.rulebooks import RULEBOOK_IDS, rulebook
from apps.calibrations.models import Calibration
from apps.calibrations.wording import purpose_name
from apps.core.canonical import Document
from apps.core.vocabulary import unit_sign
from apps.deliveries.models import Delivery, MeterEvidence
from apps.installations.models import Attachment, Stream
from apps.installations.models.stream import type_name
from apps.instruments.checklist import STATUSES
from apps.instruments.influences import CONDITIONS, RANGES, label_without_figures
from apps.instruments.models import Instrument, Maintenance
from apps.measurements.models import EmissionData, Measurement
from apps.measurements.wording import CALCULATION_FACTORS

_PARTS = {
    **FIELDS,
    "coverage_factor": _("Coverage factor k"),
    "expanded_uncertainty": _("Expanded uncertainty"),
    "expanded_uncertainty_pct": _("Expanded uncertainty"),
    "from_log": FIELDS["uses_log"],
    "reading": _("Reading as found"),
    "reading_as_left": _("Reading as left"),
    "used_min": _("used range, from"),
    "used_max": _("used range, to"),
}


def _instrument_names(installation_id: uuid.UUID) -> dict[str, str]:
    listed = Instrument.objects.filter(installation=installation_id).only("key", "tag", "name")
    return {instrument.key: str(instrument) for instrument in listed}


def _row_names(installation_id: uuid.UUID) -> dict[Any, str]:
    return {
        (str(measurement.pk), row.get("id")): row.get("name", "")
        for measurement in Measurement.objects.filter(installation=installation_id)
        for row in measurement.rows
    }


def _answer(row: Document) -> Document:
    code, parts = row.get("code"), {name: part for name, part in row.items() if name != "code"}
    if code in RANGES or code in CONDITIONS:
        parts["name"] = label_without_figures(code)
    return parts


def _calculation_factor(row: Document) -> Document:
    name = CALCULATION_FACTORS.get(row.get("id", ""), row.get("name"))
    # The form asks for GJ, so the stored figure would puzzle without its unit.
    return {**row, "name": f"{name} ({unit_sign('TJ')})" if row.get("id") == "ncv" else name}


def _fuel(code: str) -> str:
    fuel = rulebook(RULEBOOK_IDS[0]).fuels.get(code)
    return gettext(fuel.name) if fuel else code


describe(Stream, Terms(wordings={"type": lambda code: type_name(rulebook(RULEBOOK_IDS[0]), code, "")}))
describe(Attachment, Terms(wordings={"purpose": purpose_name}))
describe(Version, Terms(labels={"letter": _("SHA-256 of the letter")}))
describe(
    Instrument,
    Terms(
        labels=_PARTS,
        codes={
            **{name: CODES[name] for name in ("distribution", "size", "readings_of")},
            "answer": {code: status.label for code, status in STATUSES.items()},
        },
        wordings={"checklist": _answer},
    ),
)
describe(Calibration, Terms(labels=_PARTS, subject=with_local_date))
for _dated in (Maintenance, Delivery, MeterEvidence):
    describe(_dated, Terms(subject=with_local_date))
describe(
    Measurement,
    Terms(
        labels=_PARTS,
        codes=CODES,
        directories={"instrument": _instrument_names, "applies_to": _row_names, "between": _row_names},
    ),
)
describe(
    EmissionData,
    Terms(
        labels=_PARTS,
        codes=CODES,
        wordings={"factors": _calculation_factor, "fuel": _fuel},
        directories={"instrument": _instrument_names},
    ),
)
