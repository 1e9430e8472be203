"""The pages of the site's administrator. None of them reads an installation."""

import uuid

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.actions import people as actions
from apps.accounts.actions.organisations import create_organisation
from apps.accounts.actions.rules import require_site_admin
from apps.accounts.current import SESSION_KEY, SignedInRequest
from apps.accounts.forms import NewOrganisationForm, StandingForm
from apps.accounts.models import Kind, Organisation, User
from apps.accounts.second_factor import has_second_factor
from apps.audit.actions import SITE_CHAIN
from apps.audit.models import Event
from apps.core.pages import form_page, paginate, posted, search_text


def _person(request: SignedInRequest, user_id: uuid.UUID) -> User:
    require_site_admin(request.user)
    return get_object_or_404(User, pk=user_id)


def organisations(request: SignedInRequest) -> HttpResponse:
    require_site_admin(request.user)
    search = search_text(request)
    active = Q(memberships__is_active=True, memberships__user__is_active=True)
    rows = Organisation.objects.filter(name__icontains=search).annotate(
        people=Count("memberships", filter=active)
    )
    context = {"page": paginate(request, rows.order_by("name", "pk")), "search": search}
    return render(request, "accounts/organisations.html", context)


def add_organisation(request: SignedInRequest) -> HttpResponse:
    require_site_admin(request.user)

    def save(form: NewOrganisationForm) -> str:
        join = form.cleaned_data["join"]
        organisation = create_organisation(organisation=form.instance, by=request.user, join=join)
        messages.success(request, _("%(name)s is created.") % {"name": organisation})
        if not join:
            return organisation.get_absolute_url()
        request.session[SESSION_KEY] = str(organisation.pk)
        return reverse("home")

    initial = {"kind": Kind.OPERATOR, "join": True} if "own" in request.GET else {}
    return form_page(
        request,
        NewOrganisationForm(**posted(request), initial=initial),
        save,
        title=_("Add an organisation"),
        submit=_("Create"),
        cancel_url=reverse("accounts:organisations"),
    )


def people(request: SignedInRequest) -> HttpResponse:
    require_site_admin(request.user)
    search = search_text(request)
    rows = User.objects.filter(Q(name__icontains=search) | Q(email__icontains=search)).order_by("name", "pk")
    page = paginate(request, rows.prefetch_related("memberships__organisation"))
    return render(request, "accounts/people.html", {"page": page, "search": search})


def person(request: SignedInRequest, user_id: uuid.UUID) -> HttpResponse:
    user = _person(request, user_id)

    def save(form: StandingForm) -> str:
        actions.change_standing(user=user, by=request.user, **form.cleaned_data)
        messages.success(request, _("Your changes are saved."))
        return reverse("home" if user == request.user else "accounts:people")

    return form_page(
        request,
        StandingForm(
            **posted(request), initial={"is_active": user.is_active, "is_site_admin": user.is_site_admin}
        ),
        save,
        template="accounts/person.html",
        person=user,
        has_second_factor=has_second_factor(user),
        can_be_released=actions.can_be_released(user),
        cancel_url=reverse("accounts:people"),
    )


@require_POST
def remove_second_factor(request: SignedInRequest, user_id: uuid.UUID) -> HttpResponse:
    actions.remove_second_factor(user=_person(request, user_id), by=request.user)
    messages.success(request, _("Two-step sign-in is off."))
    return redirect("accounts:person", user_id)


@require_POST
def release_address(request: SignedInRequest, user_id: uuid.UUID) -> HttpResponse:
    actions.release_address(user=_person(request, user_id), by=request.user)
    messages.success(request, _("The account is closed, and its address is free."))
    return redirect("accounts:people")


def history(request: SignedInRequest) -> HttpResponse:
    require_site_admin(request.user)
    events = Event.objects.filter(chain=SITE_CHAIN).order_by("-position")
    context = {"page": paginate(request, events), "layout": "accounts/site_base.html"}
    return render(request, "accounts/history.html", context)
