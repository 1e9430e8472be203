"""What a result has to say. A finding is stored as a code and values, so it reads in any language later."""

from typing import Any

from .faults import Location, path_of
from .figures import for_sentence
from .text import gettext_noop

Finding = dict[str, Any]

_ERRORS = {
    "not-under-legal-control": gettext_noop(
        "%(name)s is not under legal metrological control, so the legal limit cannot stand for its "
        "uncertainty (%(reference)s). Record its legal verification, or choose another route."
    ),
    "steps-not-met": gettext_noop(
        "%(name)s: route %(route)s needs all four steps (%(reference)s). Not yet met: %(steps)s. "
        "Complete the check-list, or make a full assessment."
    ),
    "not-calibratable": gettext_noop(
        "%(name)s cannot be calibrated, so no simplified route is open to it (%(reference)s). "
        "Describe the alternative controls and make a full assessment."
    ),
    "evidence-expired": gettext_noop(
        "%(name)s: the legal verification or calibration has lapsed, so route %(route)s is closed to it "
        "(%(reference)s). Have it renewed, or make a full assessment."
    ),
    "load-outside-table": gettext_noop(
        "%(name)s runs at %(lowest_pct)s to %(highest_pct)s %% of its range, but the default value holds "
        "only from %(from_pct)s to %(to_pct)s %% (%(reference)s). Use the maker's figure, a calibration or "
        "a full assessment."
    ),
    "simplified-route-not-allowed": gettext_noop(
        "%(name)s is measured continuously, where no simplified route applies (%(reference)s), but "
        "%(instrument)s follows route %(route)s. Give that instrument a full assessment."
    ),
    "instrument-unit-unlike": gettext_noop(
        "%(name)s: the uncertainty of %(instrument)s is in %(unit)s, which cannot be converted to "
        "%(target)s (%(reference)s). Correct the unit, or state the uncertainty in per cent."
    ),
    "uncertainty-missing": gettext_noop(
        "%(name)s has no uncertainty yet, because none is given for: %(terms)s. Every measured value must be "
        "assessed (%(reference)s). Say what each is measured with, or add the evidence for a supplier’s "
        "meter."
    ),
    "stock-not-assessed": gettext_noop(
        "%(name)s: the stores hold %(share_pct)s %% of the yearly quantity, and from %(limit_pct)s %% their "
        "readings must be assessed (%(reference)s). Choose the gauge or survey method for: %(terms)s."
    ),
}
_WARNINGS = {
    "on-threshold": gettext_noop(
        "%(name)s is exactly on the threshold of tier %(tier)s, %(threshold_pct)s %%. Read as “less than”, "
        "the tier is missed; read as “at most”, it is met (%(reference)s). Improve the margin, or agree the "
        "reading with the authority."
    ),
    "independence-decides": gettext_noop(
        "%(name)s: the result rests on these readings not sharing their errors in full: %(terms)s. If they "
        "did, the uncertainty would be %(correlated_pct)s %% (%(reference)s). Give the reason why they do "
        "not, or treat them as correlated."
    ),
    "independence-decides-fall-back": gettext_noop(
        "The installation keeps its limit of %(limit_pct)s %% only because some readings are taken as "
        "independent. Correlated, its uncertainty would be %(correlated_pct)s %% (%(reference)s). Give the "
        "reason for each."
    ),
    "tolerated-route": gettext_noop(
        "%(name)s follows route %(route)s, which is tolerated practice and not statute (%(reference)s). "
        "Show that the other routes are infeasible or unreasonably costly, or use the figure inside a full "
        "assessment."
    ),
    "factor-uncertainty-missing": gettext_noop(
        "%(name)s: its calculation factors, or its estimate, have no uncertainty. Under fall-back every "
        "parameter counts in the installation's uncertainty (%(reference)s). State theirs, for default "
        "values too."
    ),
    "fall-back-limit-exceeded": gettext_noop(
        "The installation's uncertainty is above the limit of %(limit_pct)s %% for fall-back in category "
        "%(category)s (%(reference)s). Improve what contributes most, or monitor by tiers."
    ),
    "class-limit-exceeded": gettext_noop(
        "%(terms)s: emissions of %(sum_t)s t are too much for the class chosen, which must stay below "
        "%(limit_t)s t (%(reference)s). Choose a higher class."
    ),
    "factor-implausible": gettext_noop(
        "%(name)s: %(factor)s is %(value)s, far from any usual value (%(reference)s). It may be a thousand "
        "times off. Check its unit: TJ or GJ, t or kg, m³ or thousand m³."
    ),
    "reference-conditions-differ": gettext_noop(
        "%(name)s is stated in normal cubic metres, but %(factor)s refers to other conditions than "
        "%(temperature_k)s K and %(pressure_kpa)s kPa (%(reference)s). Correct the reference value or the "
        "unit."
    ),
    "volume-unconverted": gettext_noop(
        "%(name)s is stated in %(unit)s, but tiers are defined on tonnes or normal cubic metres "
        "(%(reference)s), so the conversion's uncertainty is missing. Report it in such a unit, with a "
        "density, a volume converter, or a pressure and a temperature."
    ),
    "input-unused": gettext_noop(
        "%(name)s: the formula leaves out these inputs, so their uncertainty does not count (%(reference)s): "
        "%(terms)s. Use them in the formula, or remove them."
    ),
    "uncertainty-cancels": gettext_noop(
        "%(name)s: the inputs are uncertain, yet the law of propagation gives zero (%(reference)s). "
        "Check the formula and the correlations, and run the Monte Carlo check."
    ),
    "monte-carlo-disagrees": gettext_noop(
        "%(name)s: the Monte Carlo check gives a 95 %% interval of %(low)s to %(high)s, where the law of "
        "propagation gives %(first_order_low)s to %(first_order_high)s (%(reference)s). The verdict stands, "
        "but check for a curved formula or one dominant input that is not normal."
    ),
    "monte-carlo-undefined": gettext_noop(
        "%(name)s has no value in %(share_pct)s %% of the Monte Carlo trials, which were left out "
        "(%(reference)s). Check for an input whose uncertainty reaches beyond what the formula allows."
    ),
}
_NOTES = {
    "assumed-rule": gettext_noop(
        "%(name)s: the result rests on a value that the rulebook's texts do not state and that is assumed "
        "here (%(reference)s). Confirm it with the authority."
    ),
    "own-figure": gettext_noop(
        "%(name)s: the operator's own drift or adjustment factor, %(own)s, is below the default of "
        "%(default)s (%(reference)s). Attach the data behind it, as the authority must accept it."
    ),
    "default-drift": gettext_noop(
        "%(name)s: the default drift of %(drift_pct)s %% is used (%(reference)s). "
        "Drift shown by calibrations of this or similar instruments can replace it."
    ),
    "default-adjustment-factor": gettext_noop(
        "%(name)s: the default adjustment factor of %(factor)s is used (%(reference)s). "
        "A factor drawn from a series of earlier calibrations can replace it."
    ),
    "class-limit-unchecked": gettext_noop(
        "%(terms)s: the limit of the class cannot be checked while some streams have no emissions "
        "(%(reference)s). Give each stream its emissions or its calculation factors."
    ),
}

MESSAGES = _ERRORS | _WARNINGS | _NOTES
SEVERITIES = (
    dict.fromkeys(_ERRORS, "error") | dict.fromkeys(_WARNINGS, "warning") | dict.fromkeys(_NOTES, "note")
)
_NAMES_LISTED = 10


def finding(code: str, subject: Location, /, **values: Any) -> Finding:
    values = {
        key: for_sentence(value) if isinstance(value, float) else value for key, value in values.items()
    }
    return {
        "code": code,
        "severity": SEVERITIES[code],
        "subject": path_of(subject),
        "values": values,
        "message": MESSAGES[code] % values,
    }


def listed(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_LISTED]) + (", …" if len(names) > _NAMES_LISTED else "")


def has_error(findings: list[Finding]) -> bool:
    return any(item["severity"] == "error" for item in findings)
