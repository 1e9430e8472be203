from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.formatting import format_percent
from apps.core.vocabulary import tier_name
from apps.statements.forms.base import StreamForm
from apps.statements.models import Justification

_QUESTIONS = {
    "tier": _("Why can a higher tier not be reached?"),
    "fall-back": _("Why is even tier 1 out of reach?"),
    "route": _("Why can no statutory route be used?"),
    "default-factors": _("Why can you not analyse it yourself, even less often?"),
}


class JustificationForm(StreamForm):
    sections = [
        ("", ["ground", "explanation"]),
        (_("The cost"), ["target_tier", *Justification.COSTS]),
        (_("Improvement plan"), Justification.PLAN),
        (_("Further conditions"), ["other_method", "assessed_yearly"]),
    ]

    class Meta(StreamForm.Meta):
        model = Justification
        fields = Justification.questions
        widgets = {"ground": forms.RadioSelect}
        labels = {"plan": _("What will you do, in which steps?")}
        help_texts = {
            "explanation": _("Name the cheapest measure that would do it, and what stands in its way."),
            "investment_eur": _("Only what comes on top of your present costs. Enter 0 if there is none."),
            "emissions_t": _("Of this stream alone. Correct the suggested figure if the years differ."),
            "other_method": _(
                "Fall-back needs both calculation and measurement in the stack to be out of reach."
            ),
            "assessed_yearly": _("Under the GUM (JCGM 100), or an equivalent standard."),
        }

    def adapt(self) -> None:
        situation, topic = self.live.situation, self.instance.topic
        self.fields["ground"].label = _QUESTIONS[topic]
        self.fields["other_method"].label = (
            gettext("Why can the emissions not be calculated instead?")
            if situation.is_source
            else gettext("Why can the emissions not be measured in the stack instead?")
        )
        self.suggest(emissions_t=round(situation.emissions_t) if situation.emissions_t else None)
        for name in Justification.PLAN:
            if self.live.evaluated[topic].get("needs_plan"):
                self.fields[name].required = True
            else:
                del self.fields[name]
        if topic == Justification.Topic.TIER:
            self._offer_missed_tiers()

    def _offer_missed_tiers(self) -> None:
        situation = self.live.situation
        tiers = situation.missed_tiers
        self.fields["target_tier"] = forms.TypedChoiceField(
            label=self.fields["target_tier"].label,
            help_text=gettext("The highest that it reaches.") if len(tiers) > 1 else "",
            choices=[(n, f"{tier_name(n)} (±{format_percent(situation.thresholds[n])})") for n in tiers],
            coerce=int,
            widget=forms.RadioSelect(attrs={"class": "inline"}),
        )
        self.suggest(target_tier=tiers[0])

    def bears_on_preview(self, name: str) -> bool:
        return name in ("ground", "target_tier", *Justification.COSTS)
