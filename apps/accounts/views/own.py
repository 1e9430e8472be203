"""A person's own pages."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.actions.people import change_profile
from apps.accounts.current import SESSION_KEY, SignedInRequest, active_memberships, current_membership
from apps.accounts.forms import ProfileForm
from apps.accounts.models import Kind
from apps.core.pages import form_page, posted


def home(request: SignedInRequest) -> HttpResponse:
    membership = current_membership(request)
    if membership:
        is_authority = membership.organisation.kind == Kind.AUTHORITY
        return redirect("reviews:queue" if is_authority else "installations:list")
    if request.user.is_site_admin:
        return redirect("accounts:organisations")
    return render(request, "accounts/no_organisation.html")


@require_POST
def switch(request: SignedInRequest, organisation_id: uuid.UUID) -> HttpResponse:
    get_object_or_404(request.user.memberships, organisation=organisation_id, is_active=True)
    request.session[SESSION_KEY] = str(organisation_id)
    return redirect("home")


def profile(request: SignedInRequest) -> HttpResponse:
    def save(form: ProfileForm) -> str:
        change_profile(by=request.user, **form.cleaned_data)
        with translation.override(request.user.language or translation.get_language_from_request(request)):
            messages.success(request, _("Your changes are saved."))
        return request.path

    form = ProfileForm(
        **posted(request), initial={"name": request.user.name, "language": request.user.language}
    )
    return form_page(
        request, form, save, template="accounts/profile.html", memberships=active_memberships(request)
    )
