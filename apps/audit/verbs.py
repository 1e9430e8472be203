"""The kinds of event. An event stores the code, so the timeline reads in any language."""

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text

SENTENCES: dict[str, Text] = {}


def verb(code: str, sentence: Text) -> str:
    """Register a kind of event. `sentence` may use %(kind)s and %(subject)s."""
    SENTENCES[code] = sentence
    return code


ADDED = verb("added", _("Added %(kind)s “%(subject)s”"))
CHANGED = verb("changed", _("Changed %(kind)s “%(subject)s”"))
REMOVED = verb("removed", _("Removed %(kind)s “%(subject)s”"))
