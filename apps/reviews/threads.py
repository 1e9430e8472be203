"""A review as its page shows it to one reader: sections, each with its claims and its thread."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.db.models import F

from apps.accounts.models import User
from apps.assessments.sections import StreamSection, stream_sections
from apps.core.documents import Documents
from apps.core.errors import Text
from apps.core.vocabulary import Status
from apps.reviews import attention
from apps.reviews.models import Comment, Item, ItemState, Review
from apps.reviews.wording import FLAGS


@dataclass
class Part:
    item: Item
    # None for the installation.
    stream: StreamSection | None
    comments: list[Comment]
    # Each flag with what it means here.
    points: list[tuple[Status, Text]]
    claims: list[Item] = field(default_factory=list)

    @property
    def open_claims(self) -> int:
        return sum(claim.state != ItemState.ACCEPTED for claim in self.claims)


def parts_of(review: Review, reader: User) -> list[Part]:
    documents = review.version.documents
    streams = {section.key: section for section in stream_sections(documents)}
    threads = _threads(review, reader)
    parts: dict[str, Part] = {}
    for item in review.items.all():
        if item.is_section:
            parts[item.section] = Part(
                item, streams.get(item.section), threads[item.section], _points(item, documents)
            )
        else:
            parts[item.section].claims.append(item)
    return list(parts.values())


def _points(item: Item, documents: Documents) -> list[tuple[Status, Text]]:
    details = {"missing_evidence": attention.without_evidence, "warnings": attention.warnings}
    return [
        (FLAGS[name], text)
        for name in item.values["flags"]
        for text in (details[name](documents, item.section) if name in details else [FLAGS[name].advice])
    ]


def _threads(review: Review, reader: User) -> dict[str, list[Comment]]:
    """By section. A thread runs on from the earlier versions that went to the same authority."""
    so_far = review.series().filter(version__number__lte=review.version.number)
    comments = Comment.objects.visible_to(reader).filter(item__review__in=so_far).select_related("item")
    threads: dict[str, list[Comment]] = defaultdict(list)
    for comment in comments.annotate(number=F("item__review__version__number")):
        threads[comment.item.section].append(comment)
    return threads
