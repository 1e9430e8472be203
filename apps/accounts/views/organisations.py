"""One organisation: its people, settings and history."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.actions import invitations, organisations, rules
from apps.accounts.current import SignedInRequest
from apps.accounts.forms import InvitationForm, MembershipForm, SettingsForm
from apps.accounts.models import Organisation
from apps.audit.models import Event
from apps.core.pages import form_page, paginate, posted

FRESH_LINK = "fresh_invitation"


def _visible(request: SignedInRequest, organisation_id: uuid.UUID) -> Organisation:
    return get_object_or_404(Organisation.objects.visible_to(request.user), pk=organisation_id)


def _managed(request: SignedInRequest, organisation_id: uuid.UUID) -> Organisation:
    organisation = _visible(request, organisation_id)
    rules.require_manager(organisation, request.user)
    return organisation


@never_cache
def people(request: SignedInRequest, organisation_id: uuid.UUID) -> HttpResponse:
    organisation = (_managed if request.method == "POST" else _visible)(request, organisation_id)

    def save(form: InvitationForm) -> str:
        invited = invitations.invite(organisation=organisation, by=request.user, **form.cleaned_data)
        fresh = {"email": invited.invitation.email, "link": invited.link, "is_mailed": invited.is_mailed}
        request.session[FRESH_LINK] = fresh
        return request.path

    memberships = organisation.memberships.select_related("user").order_by("-is_active", "user__name", "pk")
    return form_page(
        request,
        InvitationForm(**posted(request), organisation=organisation),
        save,
        template="accounts/organisation.html",
        organisation=organisation,
        can_manage=organisation.is_managed_by(request.user),
        page=paginate(request, memberships),
        invitations=organisation.invitations.unanswered().order_by("email"),
        fresh=request.session.pop(FRESH_LINK, None),
    )


@require_POST
def withdraw(request: SignedInRequest, organisation_id: uuid.UUID, invitation_id: uuid.UUID) -> HttpResponse:
    organisation = _managed(request, organisation_id)
    invitation = get_object_or_404(organisation.invitations, pk=invitation_id)
    invitations.withdraw_invitation(invitation=invitation, by=request.user)
    messages.success(request, _("The invitation is withdrawn."))
    return redirect(organisation)


def member(request: SignedInRequest, organisation_id: uuid.UUID, membership_id: uuid.UUID) -> HttpResponse:
    organisation = _managed(request, organisation_id)
    membership = get_object_or_404(organisation.memberships, pk=membership_id)

    def save(form: MembershipForm) -> str:
        organisations.change_membership(membership=form.instance, by=request.user)
        messages.success(request, _("Your changes are saved."))
        has_left = membership.user == request.user and not membership.is_active
        return reverse("home") if has_left else organisation.get_absolute_url()

    return form_page(
        request,
        MembershipForm(**posted(request), instance=membership),
        save,
        title=str(membership.user),
        intro=f"{membership.user.email} · {organisation}",
        cancel_url=organisation.get_absolute_url(),
    )


def settings(request: SignedInRequest, organisation_id: uuid.UUID) -> HttpResponse:
    organisation = _managed(request, organisation_id)

    def save(form: SettingsForm) -> str:
        organisations.change_organisation(organisation=form.instance, by=request.user)
        messages.success(request, _("Your changes are saved."))
        return request.path

    form = SettingsForm(
        **posted(request),
        instance=Organisation.objects.get(pk=organisation_id),
        changeable=organisations.changeable_settings(organisation, request.user),
    )
    return form_page(
        request, form, save, template="accounts/settings.html", organisation=organisation, can_manage=True
    )


def history(request: SignedInRequest, organisation_id: uuid.UUID) -> HttpResponse:
    organisation = _managed(request, organisation_id)
    events = Event.objects.filter(chain=organisation.pk).order_by("-position")
    context = {"organisation": organisation, "can_manage": True, "page": paginate(request, events)}
    return render(request, "accounts/history.html", {**context, "layout": "accounts/organisation_base.html"})
