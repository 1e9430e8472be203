"""The pages around the API: a person's tokens, and the reference."""

import uuid

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.current import SignedInRequest
from apps.api import actions
from apps.api.forms import TokenForm
from apps.api.schema import openapi_document
from apps.core.errors import Refused
from apps.core.pages import paginate, posted, show_refusal


@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    form, secret = TokenForm(**posted(request)), ""
    if form.is_bound and form.is_valid():
        try:
            # Shown in this answer alone: a redirect would have to keep the secret somewhere.
            secret = actions.create_token(user=request.user, **form.cleaned_data)[1]
            form = TokenForm()
        except Refused as refusal:
            show_refusal(form, refusal)
    page = paginate(request, request.user.api_tokens.all())
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "page": page})


@require_POST
def revoke(request: SignedInRequest, token_id: uuid.UUID) -> HttpResponse:
    token = get_object_or_404(request.user.api_tokens, pk=token_id)
    actions.revoke_token(token=token, by=request.user)
    messages.success(request, _("The token “%(name)s” is revoked.") % {"name": token})
    return redirect("api:tokens")


@login_not_required
@csrf_exempt
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return JsonResponse(openapi_document())


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
