from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form


class MonteCarloForm(Form):
    trials = forms.TypedChoiceField(
        label=_("Trials"),
        coerce=int,
        initial=10**6,
        choices=[(count, f"{count:,}".replace(",", " ")) for count in (10**5, 10**6, 10**7)],
    )
    seed = forms.IntegerField(label=_("Seed"), initial=0, min_value=0, max_value=2**31)
