"""What the steps of one import share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import models
from django.utils.text import slugify

from apps.accounts.models import User
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.evidence.allowed import check_upload
from apps.installations.actions import attach
from apps.installations.models import Installation, Stream
from apps.instruments.models import Instrument
from apps.portability.sources import Source


@dataclass
class Restoration:
    """`streams` and `instruments` are by their ids in the source. A trial checks files but stores none."""

    source: Source
    installation: Installation
    by: User
    is_trial: bool
    streams: dict[str, Stream] = field(default_factory=dict)
    instruments: dict[str, Instrument] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    file_count: int = 0

    def described(self, part: str) -> Document:
        return self.source.documents.dossier.get(part) or {}

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def attach(self, subject: models.Model, references: Iterable[Document], purpose: str = "") -> None:
        for reference in references if self.source.read_file else ():
            assert self.source.read_file is not None
            upload = SimpleUploadedFile(reference["name"], self.source.read_file(reference))
            self.file_count += 1
            if self.is_trial:
                check_upload(upload)
                continue
            attach(
                installation=self.installation,
                subject_id=subject.pk,
                upload=upload,
                by=self.by,
                purpose=purpose or slugify(reference.get("purpose", ""))[:50],
                title=plain(reference.get("title", ""), 200),
            )


@contextmanager
def concerning(name: object) -> Iterator[None]:
    """An action's refusal says what is wrong. This adds where."""
    try:
        yield
    except Refused as refusal:
        raise Refused(f"{name}: {refusal.message}") from refusal


def plain(text: object, length: int) -> str:
    return " ".join(str(text).replace("\0", "").split())[:length]


def distinct(name: str, taken: Collection[str], length: int) -> str:
    """`name`, numbered if it is taken in any letter case."""
    folded = {item.casefold() for item in taken}
    names = (plain(name, length) if n == 1 else f"{plain(name, length - 6)} ({n})" for n in count(1))
    return next(name for name in names if name and name.casefold() not in folded)


def without_nulls(document: Document) -> Document:
    """In a case, null means absent."""
    return {name: value for name, value in document.items() if value is not None}


def picked(document: Document | None, names: Iterable[str]) -> Document:
    stated = without_nulls(document or {})
    return {name: stated[name] for name in names if name in stated}
