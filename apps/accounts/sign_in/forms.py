"""allauth's forms, in the product's words."""

from typing import Any

from allauth.account import forms as allauth
from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.forms import PASSWORD_HELP
from apps.core.errors import Text

WORDING: dict[str, tuple[Text, Text]] = {
    "login": (_("E-mail address"), ""),
    "email": (_("E-mail address"), ""),
    "password": (_("Password"), ""),
    "oldpassword": (_("Current password"), ""),
    "password1": (_("New password"), PASSWORD_HELP),
    "password2": (_("Repeat the password"), ""),
}


class Reworded(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.label, field.help_text = WORDING[name]
            field.widget.attrs.pop("placeholder", None)


class LoginForm(Reworded, allauth.LoginForm):
    pass


class ChangePasswordForm(Reworded, allauth.ChangePasswordForm):
    pass


class SetPasswordForm(Reworded, allauth.SetPasswordForm):
    pass


class ResetPasswordForm(Reworded, allauth.ResetPasswordForm):
    pass


class ResetPasswordKeyForm(Reworded, allauth.ResetPasswordKeyForm):
    pass
