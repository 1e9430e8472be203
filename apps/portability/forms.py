from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation
from apps.core.forms import Form


class UploadForm(Form):
    file = forms.FileField(
        label=_("Case or evidence package"),
        widget=forms.FileInput({"accept": ".json,.zip"}),
        help_text=_(
            "A package (ZIP) brings its certificates and statements. A case (JSON) has only the figures."
        ),
    )


class ConfirmationForm(Form):
    """`upload` ties the answer to the file that was shown, should another be uploaded in a second tab."""

    upload = forms.UUIDField(widget=forms.HiddenInput)
    name = forms.CharField(label=_("Name of the new installation"), max_length=200)
    authority = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Kind.AUTHORITY),
        label=_("Competent authority"),
        required=False,
        empty_label=_("Not on this server"),
    )
