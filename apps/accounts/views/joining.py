"""The pages behind the set-up link and an invitation's link."""

from typing import Any

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from apps.accounts.actions import joining
from apps.accounts.actions.invitations import usable_invitation
from apps.accounts.current import SESSION_KEY
from apps.accounts.forms import FirstAccountForm, NewAccountForm
from apps.accounts.models import Membership, User
from apps.core.pages import form_page, posted


@login_not_required
@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not joining.is_usable_setup_token(token):
        return render(request, "accounts/dead_link.html", {"is_setup": True}, status=410)

    def save(form: FirstAccountForm) -> str:
        entered = form.cleaned_data
        user = joining.create_first_account(
            token=token,
            email=entered["email"],
            name=entered["name"],
            password=entered["password1"],
            company=entered["company"],
        )
        auth.login(request, user)
        return reverse("installations:add" if entered["company"] else "home")

    return form_page(request, FirstAccountForm(**posted(request)), save, template="accounts/setup.html")


@login_not_required
@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = usable_invitation(token)
    if invited is None:
        return render(request, "accounts/dead_link.html", status=410)
    context: dict[str, Any] = {
        "invitation": invited,
        "has_account": User.objects.filter(email=invited.email).exists(),
    }
    if isinstance(request.user, User):
        if request.method == "POST":
            return redirect(_welcome(request, joining.join(token=token, by=request.user)))
        return render(request, "accounts/invitation.html", context)
    if not joining.may_create_account(invited, token):
        return render(request, "accounts/invitation.html", context)

    def save(form: NewAccountForm) -> str:
        entered = form.cleaned_data
        membership = joining.join_with_new_account(
            token=token, name=entered["name"], password=entered["password1"]
        )
        auth.login(request, membership.user)
        return _welcome(request, membership)

    return form_page(
        request, NewAccountForm(**posted(request)), save, template="accounts/invitation.html", **context
    )


def _welcome(request: HttpRequest, membership: Membership) -> str:
    request.session[SESSION_KEY] = str(membership.organisation_id)
    messages.success(request, _("You have joined %(name)s.") % {"name": membership.organisation})
    return reverse("home")
