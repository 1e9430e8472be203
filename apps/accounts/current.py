"""Who is asking, and for which organisation."""

from django.http import HttpRequest

from apps.accounts.models import Membership, User

SESSION_KEY = "organisation"


class SignedInRequest(HttpRequest):
    """For annotations: the middleware lets no anonymous request reach a view."""

    user: User


def active_memberships(request: SignedInRequest) -> list[Membership]:
    """Read once for each request."""
    if "memberships" not in vars(request):
        active = request.user.memberships.filter(is_active=True).select_related("organisation")
        vars(request)["memberships"] = list(active.order_by("created_at"))
    return vars(request)["memberships"]


def current_membership(request: SignedInRequest) -> Membership | None:
    """It chooses the home page and the menu. What a person may see never depends on it."""
    memberships = active_memberships(request)
    chosen = [m for m in memberships if str(m.organisation_id) == request.session.get(SESSION_KEY)]
    return next(iter(chosen or memberships), None)
