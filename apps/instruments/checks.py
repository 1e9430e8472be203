"""What is wrong with an instrument's record."""

from django.utils.translation import gettext as _

from apps.calculation import limits
from apps.core.errors import Refused
from apps.core.validation import check_fields
from apps.instruments.checklist import Answer, check_answer
from apps.instruments.components import check_component, components_of
from apps.instruments.models import Basis, ConditionsSource, Instrument


def check_instrument(instrument: Instrument) -> None:
    """Everything that can be judged from the record alone."""
    check_fields(instrument)
    low, high = instrument.range_min, instrument.range_max
    if low is not None and high is not None and low >= high:
        raise Refused(_("The top of the range must be above its bottom."), field="range_max")
    if (used := instrument.used_range) and used[0] > used[1]:
        raise Refused(_("The top of the range must be above its bottom."), field="used_max")
    _check_legal(instrument)
    for figure, reason in (
        ("drift_pct", "drift_reason"),
        ("adjustment_factor", "adjustment_reason"),
        ("mpe_factor", "mpe_factor_reason"),
    ):
        if getattr(instrument, figure) is not None and not getattr(instrument, reason):
            raise Refused(_("Say what your own figure rests on. The authority must accept it."), field=reason)
    if instrument.conditions_source == ConditionsSource.EXPERT and not instrument.expert_reason:
        raise Refused(_("Say who judged the conditions, and on what grounds."), field="expert_reason")
    if instrument.starting_basis == Basis.COMPONENTS:
        raise Refused(_("Choose a simplified route."), field="starting_basis")
    if max(len(instrument.components), len(instrument.checklist)) >= limits.COMPONENTS:
        raise Refused(_("A list must have fewer than %(most)s rows.") % {"most": limits.COMPONENTS})
    for component in components_of(instrument):
        check_component(component, instrument)
    for row in instrument.checklist:
        check_answer(Answer(**row))


def _check_legal(instrument: Instrument) -> None:
    book = instrument.book
    if instrument.scale_class in book.value("scale_loads_e").value:
        if instrument.limit_when_new_pct is None:
            message = _(
                "The gross load must be above the tare, and within what this class and interval allow."
            )
            raise Refused(message, field="gross_load")
    elif instrument.accuracy_class and instrument.accuracy_class not in book.accuracy_classes:
        raise Refused(_("Choose one of the answers."), field="accuracy_class")
    if instrument.limit_confirmed and not instrument.legal_reference:
        raise Refused(_("Name the national rule in which you found the limit."), field="legal_reference")
