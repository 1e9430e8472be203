from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.core.numbers import spell_for_input
from apps.statements.forms.base import StreamForm
from apps.statements.models import AnalysisSeries
from apps.statements.models.analyses import MOST_ANALYSES
from apps.statements.pasting import parse_series


def _pasted(label: Text, help_text: Text) -> forms.CharField:
    # Not stripped, so that an error names the line that the user sees.
    return forms.CharField(
        label=label,
        help_text=help_text,
        strip=False,
        max_length=30 * MOST_ANALYSES,
        widget=forms.Textarea(attrs={"rows": 8, "spellcheck": "false"}),
    )


class AnalysesForm(StreamForm):
    analysed = _pasted(
        _("Past analyses"),
        _("Paste them from a spreadsheet, one per line or cell, in one unit. Include last year’s."),
    )
    predicted = _pasted(_("The correlation’s values for the same samples"), _("In the same order and unit."))
    decimal_sign = forms.ChoiceField(
        label=_("Decimal sign"),
        required=False,
        choices=[("", _("As the figures show")), (".", _("Decimal point")), (",", _("Decimal comma"))],
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    field_order = ["method", "factor", "material", "quantity_t", "analysed", "predicted", "decimal_sign"]
    show_when = {"decimal_sign": AnalysisSeries.asked_when["analysed"]}

    class Meta(StreamForm.Meta):
        model = AnalysisSeries
        fields = AnalysisSeries.questions
        widgets = {"method": forms.RadioSelect}
        help_texts = {
            "method": _("A correlation derives the factor from something else, such as density."),
            "material": _("It decides the minimum frequency."),
            "quantity_t": _("Its minimum frequency goes by tonnes."),
        }

    def adapt(self) -> None:
        situation = self.live.situation
        for name in ("analysed", "predicted"):
            self.initial[name] = "\n".join(map(spell_for_input, getattr(self.instance, name)))
        self.suggest(decimal_sign="")
        if situation.figures["unit"] == "t":
            del self.fields["quantity_t"]
        by_tonnes = [row.id for row in situation.book.analysis_frequencies.values() if row.every_unit == "t"]
        self.show_when = {**self.show_when, "quantity_t": {"material": by_tonnes}}
        if not situation.book.value("one_third_rule_for_correlations").value:
            del self.fields["method"]
            self.show_when = {"quantity_t": self.show_when["quantity_t"]}

    def clean_analysed(self) -> list[float]:
        return self._series("analysed")

    def clean_predicted(self) -> list[float]:
        return self._series("predicted")

    def _series(self, name: str) -> list[float]:
        return parse_series(self.cleaned_data[name], self["decimal_sign"].value() or "")

    def bears_on_preview(self, name: str) -> bool:
        return name != "upload"
