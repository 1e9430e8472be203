from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.installations.models import InstallationRecord, Stream

LARGEST_AMOUNT = 1e12
AMOUNT = [MinValueValidator(0), MaxValueValidator(LARGEST_AMOUNT)]
PERCENTAGE = [MinValueValidator(0.0001), MaxValueValidator(1000)]


class Statement(InstallationRecord):
    """The operator's answers to a few questions, of which some are asked only after certain others."""

    questions: ClassVar[tuple[str, ...]] = ()
    optional: ClassVar[tuple[str, ...]] = ()
    # The fields whose values no second statement of this kind shares.
    one_per: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    def answers(self) -> Document:
        return {name: getattr(self, name) for name in self.questions if self.asks(name)}

    def unanswered(self) -> list[str]:
        answers = self.answers()
        return [name for name in answers if name not in self.optional and answers[name] in (None, "", [])]

    def check_answers(self) -> None:
        """Raise Refused where answers that are each valid do not fit together or with the stream."""


class StreamStatement(Statement):
    # The statement's name in the dossier and in addresses.
    topic: Any

    stream = models.ForeignKey(
        Stream, models.PROTECT, related_name="%(class)ss", editable=False, verbose_name=_("stream")
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.stream.name
