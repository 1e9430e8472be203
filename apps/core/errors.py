from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from django.utils.functional import _StrPromise

Text: TypeAlias = "str | _StrPromise"


class Refused(Exception):
    """An action declined, for a reason that the user can act on."""

    def __init__(self, message: Text, *, field: str | None = None) -> None:
        super().__init__(str(message))
        self.message = str(message)
        self.field = field


class EditConflict(Refused):
    """Someone else saved the record after this user opened it."""

    def __init__(self, message: Text, *, revision: int) -> None:
        super().__init__(message)
        self.revision = revision


@dataclass(frozen=True)
class Blocker:
    """Something that must be put right before a freeze, and the page on which to do it."""

    message: str
    url: str
    # What it is about, as `Documents.owner_of` names it, where it stands in for the engine's errors on that.
    subject: tuple[str, str] | None = None
