"""Instruments that are ready for submission on each basis, with their steps and evidence."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from apps.calibrations.actions import save_calibration
from apps.calibrations.evidence import missing_purposes
from apps.calibrations.models import Calibration
from apps.calibrations.points import Point
from apps.calibrations.standing import standing_of
from apps.instruments.actions import attach_all, save_checklist, save_instrument
from apps.instruments.checklist import answers_of
from apps.instruments.models import Instrument
from tests.world import pdf_upload


def in_days(days):
    return timezone.localdate() + timedelta(days)


def bare_instrument(world, tag="FT-101", installation=None, by=None, **fields):
    """In the register, with no route."""
    fields = {"kind": "turbine", "medium": "gas", **fields}
    instrument = Instrument(installation=installation or world.installation, tag=tag, **fields)
    return save_instrument(instrument=instrument, by=by or world.editor)


def add_instrument(world, tag="FT-101", basis="legal", pct=1.0, evidence=True, by=None, **fields):
    """`pct` is the uncertainty that results, except on "default", where the table and the drift decide.

    `fields` are the model's, `installation` among them. `components` are dicts of `Component`'s fields.
    """
    by = by or world.editor
    stepped = {
        **{"unit": "m3/h", "range_min": 50, "range_max": 1000, "used_min": 200, "used_max": 1000},
        **{"installed_date": in_days(-200), "interval_months": 24, "interval_source": "maker"},
        **{"conditions_source": "maker", "quality_procedure": "QP-7 Metering", "legal_control": False},
    }
    defaults = {
        "legal": {
            **{"legal_control": True, "legal_mpes_pct": pct, "verified_until_date": in_days(800)},
            **{"legal_reference": "Example Metrology Act, section 4", "limit_confirmed": True},
        },
        "specification": {**stepped, "specified_pct": pct, "specified_in_service": True},
        "calibration": stepped,
        "default": stepped,
        "components": {"components": [{"name": "Overall uncertainty", "value": pct}], "legal_control": False},
    }[basis]
    instrument = bare_instrument(world, tag, by=by, **{"basis": basis, **defaults, **fields})
    if basis not in ("legal", "components"):
        meet_checklist(instrument, by)
        add_calibration(world, instrument, result_pct=pct / 2, evidence=evidence, by=by)
    if evidence:
        missing = missing_purposes(standing_of(instrument).chosen)
        attach_all(instrument, {purpose: pdf_upload(f"{purpose}.pdf") for purpose in missing}, by)
    return instrument


def meet_checklist(instrument, by):
    def met(row):
        if not row.is_range:
            return replace(row, answer="met")
        if row.specified_min is not None:
            return replace(row, used_min=row.specified_min, used_max=row.specified_max)
        return replace(row, specified_min=1, specified_max=40, used_min=5, used_max=25)

    save_checklist(instrument=instrument, answers=[met(row) for _, row in answers_of(instrument)], by=by)


def add_calibration(world, instrument, result_pct=0.5, points=None, evidence=True, by=None, **fields):
    """Without `points`, two at the ends of the used range whose result is `result_pct`."""
    fields = {
        **{"date": in_days(-30), "laboratory": "Example Flow Lab", "certificate": "C-1"},
        **{"competence": "accredited", "accreditation": "K-001", **fields},
    }
    if points is None:
        points = [Point(end, end, result_pct) for end in instrument.used_range or (200, 1000)]
    return save_calibration(
        calibration=Calibration(installation=instrument.installation, instrument=instrument, **fields),
        points=points,
        evidence={"certificate": pdf_upload()} if evidence else None,
        by=by or world.editor,
    )
