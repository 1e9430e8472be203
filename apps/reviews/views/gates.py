from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from apps.accounts.current import SignedInRequest, current_membership
from apps.accounts.models import Kind, Organisation
from apps.assessments.access import for_parties
from apps.assessments.models import Version
from apps.installations.access import View
from apps.reviews.models import Review


def with_review(view: View) -> View:
    """Any party to the version. A finalised version has no review."""

    @for_parties
    @wraps(view)
    def gated(request: SignedInRequest, version: Version, **kwargs: Any) -> HttpResponse:
        review = get_object_or_404(
            Review.objects.select_related("assignee", "authority", "operator"), version=version
        )
        review.version = version
        return view(request, review, **kwargs)

    return gated


def for_officers(view: View) -> View:
    @with_review
    @wraps(view)
    def gated(request: SignedInRequest, review: Review, **kwargs: Any) -> HttpResponse:
        if not review.version.is_reviewer:
            raise PermissionDenied
        return view(request, review, **kwargs)

    return gated


def for_authorities(view: View) -> View:
    """Hands the view the authority that the person is working for."""

    @wraps(view)
    def gated(request: SignedInRequest) -> HttpResponse:
        membership = current_membership(request)
        if membership and membership.organisation.kind == Kind.AUTHORITY:
            return view(request, membership.organisation)
        if authority := Organisation.objects.of(request.user, Kind.AUTHORITY).first():
            return view(request, authority)
        raise PermissionDenied

    return gated
