import datetime
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation, User
from apps.assessments.models import Version, VersionStatus
from apps.core.keys import KEY_LENGTH
from apps.core.models import DocumentField, Permanent, Record
from apps.core.vocabulary import Status
from apps.installations.models import Installation
from apps.reviews import wording

# The `code` of an item that stands for a whole section. Any other code is a kind of claim.
SECTION = "section"
_ANSWERABLE = (VersionStatus.RETURNED, VersionStatus.RECALLED)


class ReviewQuerySet(models.QuerySet["Review"]):
    def reviewable_by(self, user: User) -> Self:
        """Those of the person's authorities, except for operators that the person belongs to."""
        return self.filter(authority__in=Organisation.objects.of(user, Kind.AUTHORITY)).exclude(
            operator__in=Organisation.objects.of(user, Kind.OPERATOR)
        )

    def brief(self) -> Self:
        return self.select_related("version").defer("version__case", "version__result", "version__dossier")

    def matching(self, query: str) -> Self:
        return self.filter(*(Q(search_text__contains=word) for word in query.casefold().split()))

    def listed_on(self, date: datetime.date) -> Self:
        """For each installation the version in force, else the first to come into force, else the latest."""
        return self.filter(listed_from__lte=date, listed_until__gte=date)


class Review(Record):
    """An authority's work on one version. `revision` counts the changes to its items and threads."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="review")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    # The rest is worked out when the version arrives or moves, so that no list opens its documents.
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="reviews")
    operator = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="reviews")
    is_open = models.BooleanField(default=True)
    # Folded here, because SQLite ignores case only in ASCII. It begins with the name, so it sorts too.
    search_text = models.TextField()
    category = models.CharField(max_length=1)
    # How many sections raise each of `wording.FLAGS`.
    missed_tiers = models.PositiveIntegerField(default=0)
    fall_backs = models.PositiveIntegerField(default=0)
    near_thresholds = models.PositiveIntegerField(default=0)
    own_figures = models.PositiveIntegerField(default=0)
    missing_evidence = models.PositiveIntegerField(default=0)
    warnings = models.PositiveIntegerField(default=0)
    priority = models.PositiveSmallIntegerField(default=0)
    derogations = models.PositiveIntegerField(default=0)
    improvement_report_date = models.DateField(null=True)
    listed_from = models.DateField(null=True)
    listed_until = models.DateField(null=True)

    objects = ReviewQuerySet.as_manager()

    class Meta:
        verbose_name = _("review")
        indexes = [
            models.Index(
                fields=["authority", "-priority", "created_at"],
                condition=Q(is_open=True),
                name="review_queue",
            ),
            models.Index(fields=["authority", "is_open", "created_at"], name="reviews_by_age"),
            # It holds all that the overview needs to find a page's rows, however far down the list.
            models.Index(
                fields=["authority", "search_text", "id", "listed_from", "listed_until"],
                name="reviews_listed",
            ),
        ]

    def __str__(self) -> str:
        return str(self.version)

    def get_absolute_url(self) -> str:
        return reverse("reviews:review", args=[self.version_id])

    @property
    def flags(self) -> list[Status]:
        return [status for name, status in wording.FLAGS.items() if getattr(self, name)]

    @property
    def age_days(self) -> int:
        return (timezone.localdate() - timezone.localdate(self.created_at)).days

    @property
    def is_in_force(self) -> bool:
        """Of a review that is listed today."""
        start = self.version.effective_date
        return start is not None and start <= timezone.localdate()

    def series(self) -> ReviewQuerySet:
        """This authority's reviews of this installation, newest first."""
        reviews = Review.objects.filter(installation=self.installation_id, authority=self.authority_id)
        return reviews.order_by("-version__number")

    def takes_comments(self) -> bool:
        """A returned or recalled version's threads stay open until the next version takes them over."""
        if self.version.status not in _ANSWERABLE:
            return self.version.is_undecided
        return not self.series().filter(version__number__gt=self.version.number).exists()


class ItemState(models.TextChoices):
    OPEN = "open", _("Not reviewed yet")
    ACCEPTED = "accepted", _("Accepted")
    CHANGE = "change", _("Change requested")


_TONES: dict[str, str] = {ItemState.OPEN: "neutral", ItemState.ACCEPTED: "good", ItemState.CHANGE: "warning"}


class Item(Permanent):
    """A section or a claim, which an officer accepts or asks to have changed."""

    changeable_fields = ("state", "marked_by_name", "marked_at")

    review = models.ForeignKey(Review, models.PROTECT, related_name="items")
    position = models.PositiveIntegerField()
    # A stream's or source's key, or "" for the installation.
    section = models.CharField(max_length=KEY_LENGTH, blank=True)
    code = models.CharField(max_length=30)
    subject = models.CharField(max_length=300, blank=True)
    values = DocumentField()
    # Of all that the item rests on. Acceptance carries over to the next version only while it is the same.
    digest = models.CharField(max_length=64)
    # The number of the version in which it was accepted, if the acceptance came with it from there.
    carried_from = models.PositiveIntegerField(null=True)

    state = models.CharField(max_length=10, choices=ItemState, default=ItemState.OPEN)
    marked_by_name = models.CharField(max_length=300, blank=True)
    marked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["review", "code", "subject"], name="each_item_once")]

    def __str__(self) -> str:
        return self.name if self.is_section else wording.claim_text(self.code, self.values)

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}#{self.anchor}"

    @property
    def is_section(self) -> bool:
        return self.code == SECTION

    @property
    def name(self) -> str:
        """The stream or instrument concerned."""
        return self.values["name"] or str(_("The installation"))

    @property
    def anchor(self) -> str:
        return f"stream-{self.section}" if self.section else "installation"

    @property
    def flags(self) -> list[Status]:
        return [wording.FLAGS[name] for name in self.values.get("flags", ())]

    @property
    def standing(self) -> Status:
        return Status(self.get_state_display(), _TONES[self.state])

    @property
    def is_carried(self) -> bool:
        return bool(self.carried_from and self.marked_at and self.marked_at <= self.created_at)


class CommentQuerySet(models.QuerySet["Comment"]):
    def visible_to(self, user: User) -> Self:
        # Asked of each comment's own review: an officer may see too many to list them.
        version = Version.objects.visible_to(user).filter(pk=OuterRef("item__review__version"))
        review = Review.objects.reviewable_by(user).filter(pk=OuterRef("item__review"))
        return self.filter(Q(Exists(version), is_internal=False) | Q(Exists(review)))


class Comment(Permanent):
    item = models.ForeignKey(Item, models.PROTECT, related_name="comments")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_name = models.CharField(max_length=300)
    by_authority = models.BooleanField()
    is_internal = models.BooleanField(default=False)
    asks_for_change = models.BooleanField(default=False)
    text = models.TextField()

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.CheckConstraint(
                condition=Q(is_internal=False) | Q(by_authority=True, asks_for_change=False),
                name="internal_notes_are_the_authoritys",
            )
        ]

    def __str__(self) -> str:
        return str(self.item)
