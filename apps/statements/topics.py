"""The things that a stream or source may have to declare, in the order of pages and reports."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.statements import models


@dataclass(frozen=True)
class Topic:
    code: str
    model: type[models.StreamStatement]
    title: Text
    intro: Text
    # The rulebook's topic to cite. The guidance's questions and answers have none.
    rule: str = ""
    # The words on the button that adds an entry, where a topic holds a list.
    add_label: Text = ""

    @property
    def is_list(self) -> bool:
        return not self.model.one_per

    @property
    def is_justification(self) -> bool:
        return self.model is models.Justification


_TOPICS = [
    Topic(
        "tier",
        models.Justification,
        _("Justification of a lower tier"),
        _("A lower tier is allowed where a higher one is technically not feasible or unreasonably costly."),
        "tiers",
    ),
    Topic(
        "fall-back",
        models.Justification,
        _("Conditions for fall-back"),
        _(
            "Monitoring without tiers is allowed on three conditions: no tier is within reach, the "
            "uncertainty is assessed every year, and the whole installation stays within its limit."
        ),
        "fall-back",
    ),
    Topic(
        "route",
        models.Justification,
        _("Justification of a tolerated route"),
        _("This route is accepted where the statutory ones are not feasible or unreasonably costly."),
        "routes",
    ),
    Topic(
        "partner",
        models.PartnerComparison,
        _("Use of a trade partner’s instrument"),
        _("A partner’s instrument may be used unless one of your own would serve as well."),
        "partners",
    ),
    Topic(
        "equipment",
        models.SourceDevice,
        _("Measuring equipment"),
        _("The monitoring plan lists each device with its measuring frequency, range and uncertainty."),
        "measured-sources",
        _("Add a device"),
    ),
    Topic(
        "quality",
        models.QualityRecord,
        _("Quality assurance"),
        _("Continuous measurement is checked under EN 14181, and its results are backed by a calculation."),
        "measurement-standards",
        _("Add a check"),
    ),
    Topic(
        "supplier-quantity",
        models.SupplierQuantity,
        _("The supplier gives too little on its meter"),
        _("With no certificate or figure from the supplier, a worst case may serve instead."),
    ),
    Topic(
        "supplier-factors",
        models.SupplierFactors,
        _("Calculation factors from the supplier"),
        _("Whether a calorific value or carbon content that the supplier analyses counts as tier 3."),
    ),
    Topic(
        "default-factors",
        models.Justification,
        _("Justification of default values"),
        _("Before you justify default values, check whether fewer analyses a year would be affordable."),
        "tiers",
    ),
    Topic(
        "analyses",
        models.AnalysisSeries,
        _("One-third rule for analyses"),
        _("Where past analyses vary little, the authority may allow fewer of them a year."),
        "analyses",
        _("Add analyses"),
    ),
]
TOPICS = {topic.code: topic for topic in _TOPICS}
