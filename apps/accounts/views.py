from django.http import HttpResponse
from django.shortcuts import redirect

from apps.accounts.current import SignedInRequest, current_membership
from apps.accounts.models import Kind


def home(request: SignedInRequest) -> HttpResponse:
    membership = current_membership(request)
    if membership and membership.organisation.kind == Kind.AUTHORITY:
        return redirect("reviews:queue")
    return redirect("installations:list")
