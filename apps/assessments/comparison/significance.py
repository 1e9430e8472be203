"""Which changes are significant, and so need approval (Article 15).

A notification skips approval. So the harmless changes are the ones listed, and any other is significant.
"""

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

from django.utils.translation import gettext_lazy as _

from apps.assessments.comparison.differences import Difference
from apps.core.errors import Text

GROUNDS: Mapping[str, Text] = {
    "tier": _("The tier applied changes."),
    "streams": _("The source streams or emission sources change."),
    "method": _("It is a switch between calculation, measurement and fall-back."),
    "low-emitter": _("The low-emitter status changes."),
    "category": _("The category decides the tiers and the verifier’s materiality."),
    "class": _("The requirement changes with the class."),
    "default-factor": _("A value laid down in the plan changes."),
    "procedure": _("A method of sampling, analysis or calibration changes."),
    "doubt": _("It may affect the method or its accuracy."),
}

# Patterns of `Difference.path`. Where such a change moves a tier, the tier is a change of its own.
_HARMLESS_ANYWHERE = ("name", "*.name", "evidence", "evidence.*", "*.evidence", "*.evidence.*", "*.id")
_HARMLESS: Mapping[str, Sequence[str]] = {
    "installation": (
        *("operator", "address", "permit_number", "registry_number", "monitoring_plan"),
        *("year", "average_emissions_t", "emissions_basis", "last_report_year"),
        *("procedures.*.responsible", "procedures.*.reference", "procedures.*.records"),
    ),
    "stream": (
        *("figures.uncertainty_pct", "figures.quantity", "figures.emissions_t", "emissions_t", "description"),
        *("measurement.lines.amount", "measurement.lines.amounts", "measurement.lines.count"),
        *("measurement.stocks.opening", "measurement.stocks.closing", "measurement.stocks.capacity"),
        # A new supplier is no change to the plan.
        *("measurement.logged", "measurement.logged.*", "deliveries.*"),
        *("statements.quality", "statements.quality.*", "outcomes.quality"),
    ),
    "instrument": (
        # A routine calibration or verification, and how the instrument is described.
        *(
            "figures.uncertainty_pct",
            "uncertainty.expanded_pct",
            "record.calibrations",
            "record.calibrations.*",
        ),
        *("record.interval.due_date", "record.verified_until_date", "record.missing_evidence"),
        *("record.tag", "record.location", "record.partner_name", "record.steps.checklist.note"),
    ),
    "suppliers-meter": ("*",),
}
_NAMED: Mapping[str, Mapping[str, str]] = {
    "installation": {
        "figures.category": "category",
        "figures.low_emitter": "low-emitter",
        "procedures.calibration*": "procedure",
    },
    "stream": {
        "": "streams",
        "type": "streams",
        "gas": "streams",
        "method": "method",
        "class": "class",
        "figures.tier_*": "tier",
        "figures.verdict": "tier",
        "calculation_factors.value": "default-factor",
        "measurement.*.value": "default-factor",
        "statements.analyses*": "procedure",
    },
    "instrument": {"figures.competence": "procedure", "record.interval*": "procedure"},
}


def ground_of(kind: str, difference: Difference, *, requirement_moved: bool = False) -> str:
    """A key of GROUNDS, or "" for a change that need only be notified."""
    path = difference.path
    if _matches(path, (*_HARMLESS_ANYWHERE, *_HARMLESS[kind])) or _is_measured_value(difference):
        return ""
    if path == "figures.warnings" and difference.after is None:
        return ""
    if (
        path == "class"
        and not requirement_moved
        and "de-minimis" not in (difference.before, difference.after)
    ):
        return ""
    named = (ground for pattern, ground in _NAMED.get(kind, {}).items() if fnmatchcase(path, pattern))
    return next(named, "doubt")


def _matches(path: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(path, pattern) for pattern in patterns)


def _is_measured_value(difference: Difference) -> bool:
    """What an instrument reads differs every year. A value with no instrument is laid down in the plan."""
    values = ("calculation_factors.value", "measurement.factors.value", "measurement.inputs.value")
    return difference.path in values and bool(difference.row.get("instrument"))
