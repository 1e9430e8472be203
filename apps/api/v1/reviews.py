from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Endpoint, VersionEndpoint
from apps.api.filters import by_flag, by_id, by_text
from apps.api.v1 import review_shapes as shapes
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import Item, Review

ITEM = "items/<uuid:item_id>/"


class Queue(mixins.ListModelMixin, Endpoint):
    """The reviews of an officer's authorities, the most pressing first."""

    tag = "Reviews"
    serializer_class = shapes.QueueEntrySerializer
    filters = {
        "open": by_flag("is_open"),
        "assignee": by_id(),
        "installation": by_id(),
        "category": by_text(),
    }

    def get_queryset(self) -> QuerySet[Review]:
        reviews = Review.objects.reviewable_by(self.request.user).brief()
        return reviews.select_related("assignee", "proposal__officer").order_by("-priority", "created_at")


class Reviews(VersionEndpoint):
    tag = "Reviews"
    serializer_class = shapes.ReviewSerializer

    def admit(self) -> None:
        super().admit()
        self.review = get_object_or_404(Review, version=self.version)
        self.review.version = self.version
        may_answer = self.action == "comments" and self.version.installation.can_edit
        if self.is_write and not (self.version.is_reviewer or may_answer):
            raise PermissionDenied

    def item(self) -> Item:
        return get_object_or_404(self.review.items, pk=self.kwargs["item_id"])

    def retrieve(self, request: Request, **_path: Any) -> Response:
        """Its sections and claims, threads and decision. A finalised version has no review."""
        return self.show(self.review)

    @extend_schema(request=shapes.AssignmentSerializer)
    @action(["post"], detail=False)
    def assign(self, request: Request, **_path: Any) -> Response:
        reviewing.assign(review=self.review, by=request.user, **self.given(shapes.AssignmentSerializer))
        return self.show(self.review)

    @extend_schema(request=None)
    @action(["post"], detail=False, url_path="accept-unflagged")
    def accept_unflagged(self, request: Request, **_path: Any) -> Response:
        """Accepts the open sections that nothing marks out for judgement, and never a claim."""
        reviewing.accept_unflagged(review=self.review, by=request.user)
        return self.show(self.review)

    @extend_schema(request=shapes.MarkSerializer)
    @action(["post"], detail=False, url_path=ITEM + "mark")
    def mark(self, request: Request, **_path: Any) -> Response:
        reviewing.mark(item=self.item(), by=request.user, **self.given(shapes.MarkSerializer))
        return self.show(self.review)

    @extend_schema(request=shapes.TextSerializer, responses={201: shapes.CommentSerializer})
    @action(["post"], detail=False, url_path=ITEM + "comments")
    def comments(self, request: Request, **_path: Any) -> Response:
        """By an officer or one of the operator's editors. Every party reads it."""
        comment = reviewing.comment(item=self.item(), by=request.user, **self.given(shapes.TextSerializer))
        return Response(shapes.CommentSerializer(comment).data, 201)

    @extend_schema(request=shapes.TextSerializer, responses={201: shapes.CommentSerializer})
    @action(["post"], detail=False, url_path=ITEM + "notes")
    def notes(self, request: Request, **_path: Any) -> Response:
        """For the authority's eyes only."""
        note = reviewing.add_note(item=self.item(), by=request.user, **self.given(shapes.TextSerializer))
        return Response(shapes.CommentSerializer(note).data, 201)

    @extend_schema(request=shapes.NewDecisionSerializer)
    @action(["post"], detail=False)
    def decide(self, request: Request, **_path: Any) -> Response:
        """Where the authority requires a second officer, this only makes `internal.proposal`."""
        deciding.decide(review=self.review, by=request.user, **self.given(shapes.NewDecisionSerializer))
        return self.show(self.review)

    @extend_schema(request=shapes.AgreementSerializer)
    @action(["post"], detail=False)
    def agree(self, request: Request, **_path: Any) -> Response:
        """A second officer turns the proposal into the decision."""
        deciding.agree(review=self.review, by=request.user, **self.given(shapes.AgreementSerializer))
        return self.show(self.review)

    @extend_schema(request=shapes.DisagreementSerializer)
    @action(["post"], detail=False)
    def disagree(self, request: Request, **_path: Any) -> Response:
        deciding.disagree(review=self.review, by=request.user, **self.given(shapes.DisagreementSerializer))
        return self.show(self.review)
