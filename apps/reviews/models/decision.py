from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.core.models import DocumentField, Permanent, Record
from apps.reviews import wording
from apps.reviews.models.review import SECTION, ItemState, Review


class Outcome(models.TextChoices):
    """Each value is the status that the version takes."""

    APPROVED = "approved", _("Approve")
    ACKNOWLEDGED = "acknowledged", _("Acknowledge")
    RETURNED = "returned", _("Return for amendment")
    REJECTED = "rejected", _("Reject")


FAVOURABLE = (Outcome.APPROVED, Outcome.ACKNOWLEDGED)


class Terms(models.Model):
    outcome = models.CharField(_("decision"), max_length=20, choices=Outcome)
    effective_date = models.DateField(_("date of effect"), null=True, blank=True)
    conditions = models.TextField(_("conditions"), blank=True)
    reason = models.TextField(_("reason"), blank=True)
    officer = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class Proposal(Terms, Record):
    """A decision that awaits a second officer. It is the authority's own business until then."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="proposal")

    class Meta:
        verbose_name = _("proposed decision")

    def __str__(self) -> str:
        return str(self.review)


class Decision(Terms, Permanent):
    """With its frozen version, all that the letter says."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="decision")
    authority_name = models.CharField(max_length=200)
    officer_name = models.CharField(max_length=300)
    second_officer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    second_officer_name = models.CharField(max_length=300, blank=True)
    # Each section and claim as it stood: `code`, `values`, `state`, and the `requests` for change.
    items = DocumentField()

    class Meta:
        verbose_name = _("decision")
        constraints = [
            models.CheckConstraint(
                condition=~Q(second_officer=F("officer")), name="second_officer_is_another"
            ),
            models.CheckConstraint(
                condition=Q(outcome__in=FAVOURABLE, effective_date__isnull=False)
                | (~Q(outcome__in=FAVOURABLE) & ~Q(reason="")),
                name="decision_has_date_or_reason",
            ),
        ]

    def __str__(self) -> str:
        return str(self.version)

    @property
    def title(self) -> str:
        return str(wording.LETTER_TITLES[self.outcome])

    @property
    def accepted_claims(self) -> list[tuple[str, str]]:
        """The name of each stream or instrument, with the claim. Only a favourable decision grants any."""
        return [
            (item["values"]["name"], wording.claim_text(item["code"], item["values"]))
            for item in self.items
            if self.outcome in FAVOURABLE and item["code"] != SECTION and item["state"] == ItemState.ACCEPTED
        ]

    @property
    def requested_changes(self) -> list[tuple[str, str, list[str]]]:
        """The name, the claim if it is one, and what the officers asked for."""
        return [
            (
                item["values"]["name"],
                "" if item["code"] == SECTION else wording.claim_text(item["code"], item["values"]),
                item["requests"],
            )
            for item in self.items
            if item["state"] == ItemState.CHANGE
        ]
