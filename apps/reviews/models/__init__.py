from apps.reviews.models.decision import Decision, Outcome, Proposal
from apps.reviews.models.review import SECTION, Comment, Item, ItemState, Review

__all__ = ["SECTION", "Comment", "Decision", "Item", "ItemState", "Outcome", "Proposal", "Review"]
