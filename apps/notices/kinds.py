"""The kinds of notice. A notice stores the code and the values, so it reads in any language."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.errors import Text
from apps.core.formatting import format_date, format_number, format_percent

SENTENCES: dict[str, Text] = {}


def kind(code: str, sentence: Text) -> str:
    """Register a kind of notice. Placeholders named `…_date` and `…_pct` are formatted for the reader."""
    SENTENCES[code] = sentence
    return code


def sentence(code: str, values: Document) -> str:
    try:
        return str(SENTENCES[code]) % {name: _shown(name, value) for name, value in values.items()}
    except KeyError:
        # Stored by a release whose kinds or placeholders differed; its link still leads to the matter.
        return _("Something needs your attention.")


def _shown(name: str, value: Any) -> Any:
    if name == "date" or name.endswith("_date"):
        return format_date(value)
    if name.endswith("_pct"):
        return format_percent(value)
    return format_number(value) if isinstance(value, float) else value
