"""The terms of art, each explained once for every page and report that uses it."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text


class Term(NamedTuple):
    name: Text
    meaning: Text
    # The rulebooks' topic, which gives the article or section.
    topic: str


GLOSSARY: Mapping[str, Term] = {
    "tier": Term(
        _("Tier"),
        _("A level of accuracy for a yearly quantity. A higher tier allows less uncertainty."),
        "tiers",
    ),
    "category": Term(
        _("Category"),
        _("The installation’s size by its emissions. Larger installations need higher tiers."),
        "categories",
    ),
    "class": Term(
        _("Major, minor and de-minimis"),
        _(
            "A stream’s class, by its share of the emissions. Minor streams have lighter rules, and the "
            "smallest, de-minimis, may be estimated."
        ),
        "classes",
    ),
    "fall-back": Term(
        _("Fall-back"),
        _("Monitoring without tiers. The whole installation’s uncertainty must then stay within a limit."),
        "fall-back",
    ),
    "expanded": Term(
        _("Expanded uncertainty"),
        _(
            "How far the true value may lie from the measured one, either way, "
            "with about 95 per cent confidence."
        ),
        "uncertainty",
    ),
    "standard": Term(
        _("Standard uncertainty"),
        _("One standard deviation, usually half of the expanded uncertainty. Combining is done in these."),
        "propagation",
    ),
    "coverage": Term(
        _("Coverage factor k"),
        _("What a standard uncertainty is multiplied by to expand it. Certificates usually state k = 2."),
        "propagation",
    ),
    "distribution": Term(
        _("Distribution"),
        _(
            "How errors spread. Normal: small ones are likelier, as on a certificate. Rectangular: only "
            "limits are known, as on a data sheet."
        ),
        "propagation",
    ),
    "correlated": Term(
        _("Correlated and independent"),
        _(
            "Correlated readings err in the same direction, so their uncertainties add up. Independent "
            "ones partly cancel out."
        ),
        "propagation",
    ),
    "route": Term(
        _("Route"),
        _(
            "The way in which an instrument’s uncertainty is shown: by legal control, the maker’s figure, "
            "calibration or a full assessment."
        ),
        "routes",
    ),
    "legal-control": Term(
        _("Legal metrological control"),
        _("Official verification of an instrument that is used in trade, repeated at set intervals."),
        "legal-control",
    ),
    "mpes": Term(
        _("MPE and MPES"),
        _(
            "The maximum permissible error of a new instrument (MPE), and the usually wider one of an "
            "instrument in service (MPES)."
        ),
        "routes",
    ),
    "four-steps": Term(
        _("Four steps"),
        _(
            "The check that an instrument is installed and used as its maker specifies, and is calibrated "
            "and maintained."
        ),
        "four-steps",
    ),
    "drift": Term(
        _("Drift"),
        _("The slow change of an instrument’s error between calibrations, through wear or dirt."),
        "drift",
    ),
    "adjustment": Term(
        _("Adjustment factor"),
        _("It widens a calibration’s uncertainty, because an instrument does worse in service."),
        "adjustment-factor",
    ),
    "as-found": Term(
        _("As found and as left"),
        _("An instrument’s readings at a calibration, before and after any adjustment."),
        "calibration",
    ),
    "calculation-factors": Term(
        _("Calculation factors"),
        _("The figures that turn a quantity into emissions, such as calorific value and emission factor."),
        "calculation-factors",
    ),
    "qal": Term(
        _("QAL1, QAL2 and QAL3"),
        _(
            "The quality assurance of continuous measurement under EN 14181: suitable equipment, "
            "calibration on site, and checks in operation."
        ),
        "measurement-standards",
    ),
    "monte-carlo": Term(
        _("Monte Carlo"),
        _("A second opinion on the arithmetic, which repeats the calculation with many random errors."),
        "monte-carlo",
    ),
}
