from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.calculation.rulebooks import REQUIREMENT_REASONS, Requirement, Rulebook
from apps.core.keys import KEY_LENGTH
from apps.installations.models.installation import InstallationRecord, InstallationRecordQuerySet


class StreamClass(models.TextChoices):
    MAJOR = "major", _("Major")
    MINOR = "minor", _("Minor")
    DE_MINIMIS = "de-minimis", _("De-minimis")


class Gas(models.TextChoices):
    CO2 = "CO2", _("CO₂ measured in the stack")
    N2O = "N2O", _("N₂O measured in the stack")
    CO2_TRANSFER = "CO2-transfer", _("CO₂ transferred out of the installation")


def type_name(book: Rulebook, stream_type: str, gas: str) -> str:
    if gas:
        return str(Gas(gas).label)
    kind = book.stream_types[stream_type]
    return f"{gettext(kind.activity)}: {gettext(kind.name)}"


def is_mass_balance(stream_type: str) -> bool:
    """Only such a stream can be an output."""
    return "mass-balance" in stream_type


class StreamQuerySet(InstallationRecordQuerySet["Stream"]):
    def visible_to(self, user: User) -> Self:
        """Streams are part of the draft, which only the operator sees."""
        return self.operated_by(user)

    def active(self) -> Self:
        return self.filter(archived_at=None)


class Stream(InstallationRecord):
    """A source stream, which has a `type`, or a measured emission source, which has a `gas`."""

    key = models.CharField(_("id in the case"), max_length=KEY_LENGTH, editable=False)
    name = models.CharField(_("name"), max_length=200)
    type = models.CharField(_("type"), max_length=60, blank=True)
    gas = models.CharField(_("what is measured"), max_length=20, choices=Gas, blank=True)
    stream_class = models.CharField(_("class"), max_length=20, choices=StreamClass, default=StreamClass.MAJOR)
    fall_back = models.BooleanField(_("monitored by the fall-back method"), default=False)
    output = models.BooleanField(
        _("it leaves the installation, as an output of a mass balance"), default=False
    )
    description = models.TextField(_("description"), blank=True)
    archived_at = models.DateTimeField(_("archived"), null=True, blank=True)

    objects = StreamQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("stream")
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(fields=["installation", "key"], name="one_stream_per_key"),
            models.CheckConstraint(
                condition=(Q(type="") & ~Q(gas="")) | (~Q(type="") & Q(gas="")), name="stream_or_source"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("measurements:edit", args=[self.installation_id, self.pk])

    @property
    def is_source(self) -> bool:
        return bool(self.gas)

    @property
    def type_name(self) -> str:
        return type_name(self.installation.book, self.type, self.gas)

    @property
    def requirement(self) -> Requirement:
        installation = self.installation
        book = installation.book
        required = book.source_requirement if self.is_source else book.stream_requirement
        return required(
            self.gas or self.type,
            self.stream_class,
            installation.category,
            installation.low_emitter,
            self.fall_back,
        )

    @property
    def requirement_reason(self) -> str:
        return gettext(REQUIREMENT_REASONS[self.requirement.reason])
