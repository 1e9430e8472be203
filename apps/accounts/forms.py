from typing import Any

from django import forms
from django.conf import settings
from django.utils.text import capfirst
from django.utils.translation import get_language_info
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Membership, Organisation, Role
from apps.core.errors import Text
from apps.core.forms import Form, RecordForm

PASSWORD_HELP = _("At least 12 characters. A few unrelated words work well.")
KIND_CHOICES = [
    (Kind.OPERATOR.value, _("Operator: runs installations and assesses them")),
    (Kind.AUTHORITY.value, _("Competent authority: reviews and approves")),
    (Kind.VERIFIER.value, _("Verifying body: reads what operators open to it")),
]
ROLE_CHOICES = {
    Role.ADMIN: _("Admin: also manages people and settings"),
    Role.EDITOR: _("Editor: changes and submits"),
    Role.VIEWER: _("Viewer: only reads"),
    Role.OFFICER: _("Officer: reviews and decides"),
}


def role_field(organisation: Organisation) -> forms.ChoiceField:
    choices = [(role.value, ROLE_CHOICES[role]) for role in reversed(organisation.roles)]
    return forms.ChoiceField(label=_("Role"), choices=choices, widget=forms.RadioSelect)


def name_field() -> forms.CharField:
    return forms.CharField(
        label=_("Your name"), max_length=200, widget=forms.TextInput({"autocomplete": "name"})
    )


def password_field(label: Text, help_text: Text = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, max_length=1000, widget=widget)


class NewAccountForm(Form):
    name = name_field()
    password1 = password_field(_("Password"), PASSWORD_HELP)
    password2 = password_field(_("Repeat the password"))

    def clean_password2(self) -> str:
        repeated = self.cleaned_data["password2"]
        if repeated != self.cleaned_data.get("password1", repeated):
            raise forms.ValidationError(_("The two passwords differ."))
        return repeated


class FirstAccountForm(NewAccountForm):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )
    company = forms.CharField(
        label=_("Your company"),
        required=False,
        max_length=200,
        widget=forms.TextInput({"autocomplete": "organization"}),
        help_text=_("To assess your own plant. Leave it empty if you set the site up for others."),
    )
    field_order = ["name", "email"]


def language_choices() -> list[tuple[str, Text]]:
    named = [(code, capfirst(get_language_info(code)["name_local"])) for code, _name in settings.LANGUAGES]
    return [("", _("As my browser asks")), *named]


class ProfileForm(Form):
    name = name_field()
    language = forms.ChoiceField(label=_("Language"), choices=language_choices, required=False)


class StandingForm(Form):
    is_active = forms.BooleanField(
        label=_("Active"),
        required=False,
        help_text=_("A deactivated person loses access. Their history stays."),
    )
    is_site_admin = forms.BooleanField(
        label=_("Site administrator"),
        required=False,
        help_text=_("Creates organisations, invites their people and deactivates accounts."),
    )


class NewOrganisationForm(RecordForm):
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=KIND_CHOICES,
        widget=forms.RadioSelect,
        help_text=_("It cannot be changed later."),
    )
    join = forms.BooleanField(label=_("I work for this organisation: make me its admin"), required=False)

    class Meta(RecordForm.Meta):
        model = Organisation
        fields = ["name", "kind"]


class SettingsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Organisation
        fields = ["name", "requires_second_factor", "requires_second_officer"]
        help_texts = {
            "requires_second_factor": _("Anyone without it, you included, must set it up before going on."),
            "requires_second_officer": _("One officer proposes a decision, and another must agree."),
        }

    def __init__(self, *args: Any, changeable: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in set(self.Meta.fields) - set(changeable):
            del self.fields[name]


class InvitationForm(Form):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)

    def __init__(self, *args: Any, organisation: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["role"] = role_field(organisation)
        self.initial["role"] = (organisation.roles[1] if organisation.admins().exists() else Role.ADMIN).value


class MembershipForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Membership
        fields = ["role", "is_active"]
        help_texts = {"is_active": _("A deactivated person loses access. Their history stays.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["role"] = role_field(self.instance.organisation)
