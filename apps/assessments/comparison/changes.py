from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.assessments.comparison import content
from apps.assessments.comparison.differences import Difference, differences
from apps.assessments.comparison.significance import GROUNDS, ground_of
from apps.assessments.comparison.wording import Words
from apps.core.canonical import Document
from apps.core.documents import Documents

_REQUIREMENT = {"figures.tier_required", "figures.verdict"}
# Parts of the dossier that only restate other parts.
_REPEATED = ("deliveries.meters", "deliveries.year", "record.starting_derivation", "record.interval.is_own")


@dataclass(frozen=True)
class Change:
    """One difference, in the words of the active language."""

    # "installation", "stream" or "instrument", with the subject's key and name.
    kind: str
    key: str
    name: str
    path: str
    what: str
    before: str
    after: str
    # A key of `significance.GROUNDS`; empty where the change is not significant.
    ground: str

    def __str__(self) -> str:
        values = {"name": self.name, "what": self.what, "before": self.before, "after": self.after}
        return _("%(name)s: %(what)s was %(before)s and is now %(after)s.") % values

    @property
    def is_significant(self) -> bool:
        return bool(self.ground)

    @property
    def reason(self) -> str:
        return str(GROUNDS.get(self.ground, ""))


def compare(before: Documents, after: Documents) -> list[Change]:
    """The installation first, then streams and sources, then instruments."""
    old, new = content.installation_content(before), content.installation_content(after)
    found = _changes("installation", "", old, new, before, after)
    for kind, listing, content_of in _LISTINGS:
        olds = {key: content_of(before, key) for key in listing(before)}
        news = {key: content_of(after, key) for key in listing(after)}
        for key in {**news, **olds}:
            found += _changes(kind, key, olds.get(key), news.get(key), before, after)
    return found


def significant_changes(before: Documents, after: Documents) -> list[Change]:
    """Where there is none, a version may be notified rather than submitted."""
    return [change for change in compare(before, after) if change.is_significant]


_LISTINGS: tuple[tuple[str, Callable[[Documents], Mapping], Callable[[Documents, str], Document]], ...] = (
    ("stream", lambda documents: documents.streams, content.stream_content),
    ("instrument", lambda documents: documents.instruments, content.instrument_content),
)


def _changes(
    kind: str, key: str, old: Document | None, new: Document | None, before: Documents, after: Documents
) -> list[Change]:
    found = list(differences(old, new))
    is_suppliers = kind == "instrument" and key.startswith(content.SUPPLIERS_METER)
    moved = any(difference.path in _REQUIREMENT for difference in found)
    old_words, new_words = Words(before, kind, key), Words(after, kind, key)
    changes = [
        Change(
            kind=kind,
            key=key,
            name=(new or old or {}).get("name") or key,
            path=difference.path,
            what=new_words.place(difference),
            before=old_words.value(difference, difference.before),
            after=new_words.value(difference, difference.after),
            ground=ground_of(
                "suppliers-meter" if is_suppliers else kind, difference, requirement_moved=moved
            ),
        )
        for difference in _worth_showing(found)
    ]
    # The case and the dossier say some things twice.
    return list({(row.what, row.before, row.after, row.ground): row for row in changes}.values())


def _worth_showing(found: list[Difference]) -> Iterator[Difference]:
    for difference in found:
        if not difference.path.startswith(_REPEATED) and not difference.path.endswith((".id", ".file")):
            yield difference
