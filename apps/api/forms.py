from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from apps.api.actions import LIFETIMES_DAYS
from apps.core.forms import Form


def _lifetimes() -> list[tuple[int, str]]:
    return [(n, ngettext("%(count)s day", "%(count)s days", n) % {"count": n}) for n in LIFETIMES_DAYS]


class TokenForm(Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("The program that will use it."))
    days = forms.TypedChoiceField(label=_("Valid for"), choices=_lifetimes, coerce=int, initial=90)
    read_only = forms.BooleanField(
        label=_("Read-only"), required=False, initial=True, help_text=_("It can then change nothing.")
    )
