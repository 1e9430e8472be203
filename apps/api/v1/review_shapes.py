"""A review as each party reads it, and the bodies that officers send."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.fields import Day, Json, Prose, Related
from apps.api.serializers import Strict
from apps.api.v1.versions import VersionSerializer
from apps.reviews.actions.access import officers_for
from apps.reviews.actions.deciding import outcomes_for, unsettled
from apps.reviews.models import Comment, Decision, Item, ItemState, Outcome, Proposal, Review
from apps.reviews.threads import parts_of

TERMS = ("outcome", "effective_date", "conditions", "reason", "created_at")


class PersonSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()


class ItemSerializer(serializers.ModelSerializer):
    title = serializers.CharField(source="__str__")
    values = Json()

    class Meta:
        model = Item
        fields = ("id", "section", "code", "title", "values", "state", "marked_by_name", "marked_at")


class CommentSerializer(serializers.ModelSerializer):
    section = serializers.CharField(source="item.section")

    class Meta:
        model = Comment
        fields = (
            *("id", "item", "section", "created_at", "by_name", "by_authority"),
            *("is_internal", "asks_for_change", "text"),
        )


class DecisionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Decision
        fields = (*TERMS, "authority_name", "officer_name", "second_officer_name")


class ProposalSerializer(serializers.ModelSerializer):
    officer = PersonSerializer()

    class Meta:
        model = Proposal
        fields = ("id", *TERMS, "officer")


class InternalSerializer(serializers.Serializer):
    assignee = PersonSerializer(allow_null=True)
    officers = PersonSerializer(many=True)
    unsettled = serializers.IntegerField(help_text="Items in the way of a favourable decision.")
    outcomes = serializers.ListField(child=serializers.CharField())
    proposal = ProposalSerializer(allow_null=True)


class ReviewSerializer(serializers.Serializer):
    version = VersionSerializer()
    revision = serializers.IntegerField()
    items = ItemSerializer(many=True)
    comments = serializers.SerializerMethodField(help_text="With those on earlier versions.")
    decision = DecisionSerializer(source="version.decision", allow_null=True)
    internal = serializers.SerializerMethodField(help_text="Null for all but the authority's officers.")

    @extend_schema_field(CommentSerializer(many=True))
    def get_comments(self, review: Review) -> Any:
        parts = parts_of(review, self.context["request"].user)
        return CommentSerializer([comment for part in parts for comment in part.comments], many=True).data

    @extend_schema_field(InternalSerializer(allow_null=True))
    def get_internal(self, review: Review) -> Any:
        if not review.version.is_reviewer:
            return None
        internal = {
            "assignee": review.assignee,
            "officers": officers_for(review),
            "unsettled": unsettled(review),
            "outcomes": outcomes_for(review),
            "proposal": Proposal.objects.filter(review=review).first(),
        }
        return InternalSerializer(internal).data


class QueueEntrySerializer(serializers.ModelSerializer):
    version = VersionSerializer()
    assignee = PersonSerializer(allow_null=True)
    proposal = ProposalSerializer(allow_null=True)

    class Meta:
        model = Review
        fields = ("version", "is_open", "category", "priority", "derogations", "assignee", "proposal")


class AssignmentSerializer(Strict):
    assignee = Related(lambda view: officers_for(view.review), source="to", allow_null=True)
    if_free = serializers.BooleanField(required=False, help_text="Refuse if someone has taken it.")


class MarkSerializer(Strict):
    state = serializers.ChoiceField(ItemState.choices)
    text = Prose(help_text="With `change`: what must change.")
    seen = serializers.ChoiceField(ItemState.choices, required=False, help_text="The state that you read.")


class TextSerializer(Strict):
    text = Prose(required=True, allow_blank=False)


class NewDecisionSerializer(Strict):
    revision = serializers.IntegerField(help_text="The review's, as you read it.")
    outcome = serializers.ChoiceField(Outcome.values)
    effective_date = Day(required=False, help_text="To approve or acknowledge.")
    conditions = Prose(help_text="To approve.")
    reason = Prose(help_text="To return or reject.")


class AgreementSerializer(Strict):
    proposal = serializers.UUIDField(source="proposal_id")


class DisagreementSerializer(AgreementSerializer):
    text = Prose(help_text="Why. It is kept as an internal note.")
