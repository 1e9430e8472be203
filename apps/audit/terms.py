"""What an app tells the timeline about the codes in its events, from a module named `history`."""

import re
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.module_loading import autodiscover_modules

from apps.core.errors import Text
from apps.core.formatting import decimal_sign, format_date

# The names that keys stand for in one history: by key, or by (id of the record that holds the key, key).
Directory = Callable[[uuid.UUID], Mapping[Any, str]]


@dataclass(frozen=True)
class Terms:
    """Each mapping goes by the name of a field, or of a part of a row at any depth."""

    labels: Mapping[str, Text] = field(default_factory=dict)
    codes: Mapping[str, Mapping[str, Text]] = field(default_factory=dict)
    # Each turns a stored text, or a stored row, into the one to show.
    wordings: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    directories: Mapping[str, Directory] = field(default_factory=dict)
    subject: Callable[[str], str] = str


_TERMS: dict[str, Terms] = {}


def describe(model: type[models.Model], terms: Terms) -> None:
    _TERMS[model._meta.label_lower] = terms


def terms_of(subject_type: str) -> Terms:
    _discover()
    return _TERMS.get(subject_type) or Terms()


@cache
def _discover() -> None:
    autodiscover_modules("history")


def with_local_date(name: str) -> str:
    """For a record that is named by its date."""

    def local(found: re.Match[str]) -> str:
        try:
            return format_date(found[0])
        except ValueError:
            return found[0]

    return re.sub(r"(?<![\w-])\d{4}-\d\d-\d\d(?![\w-])", local, name, count=1)


class Retranslation:
    """For a name that ends in one of `texts`, and was stored in the language of whoever caused the event."""

    def __init__(self, texts: Sequence[Text]) -> None:
        self.texts = texts
        self.patterns: list[tuple[re.Pattern[str], Text]] = []

    def __call__(self, name: str) -> str:
        self.patterns = self.patterns or self._in_every_language()
        for pattern, text in self.patterns:
            if found := pattern.search(name):
                figures = {key: re.sub("[.,]", decimal_sign(), x) for key, x in found.groupdict().items()}
                return name[: found.start()] + str(text) % figures
        return name

    def _in_every_language(self) -> list[tuple[re.Pattern[str], Text]]:
        patterns = []
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                patterns += [(_pattern(str(text)), text) for text in self.texts]
        return patterns


def _pattern(text: str) -> re.Pattern[str]:
    with_figures = re.sub(r"%\\\((\w+)\\\)s", r"(?P<\1>[\\d.,\\s%]{1,30})", re.escape(text))
    return re.compile(f"(?:^|(?<=: )){with_figures.replace('%%', '%')}$")
