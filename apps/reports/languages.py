"""A report's language, which is chosen apart from the reader's."""

from django import forms
from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form


def default_language() -> str:
    language = get_language()
    return language if language in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE


class LanguageForm(Form):
    language = forms.ChoiceField(label=_("Language of the files"), choices=lambda: settings.LANGUAGES)

    @property
    def chosen(self) -> str:
        return self.cleaned_data["language"] if self.is_valid() else default_language()
