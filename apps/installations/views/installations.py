import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest, current_membership
from apps.accounts.models import EDITING_ROLES, Kind, Organisation
from apps.core.exports import table_response
from apps.core.pages import form_page, next_url, paginate, posted, search_text
from apps.core.vocabulary import category_name
from apps.installations import actions
from apps.installations.access import for_editors, for_readers, installation_for
from apps.installations.forms import InstallationForm, NewInstallationForm
from apps.installations.models import Engagement, Installation


def installation_list(request: SignedInRequest) -> HttpResponse:
    membership = current_membership(request)
    installations = Installation.objects.visible_to(request.user).select_related("operator")
    if membership:
        engagements = Engagement.objects.in_force().filter(verifier=membership.organisation)
        installations = installations.filter(
            Q(operator=membership.organisation) | Q(pk__in=engagements.values("installation_id"))
        )
    if query := search_text(request):
        installations = installations.filter(
            Q(name__icontains=query) | Q(permit_number__icontains=query) | Q(operator__name__icontains=query)
        )
    if "format" in request.GET:
        header = [
            _("Installation"),
            _("Operator"),
            _("Permit number"),
            _("Registry number"),
            _("Category"),
            _("Average emissions"),
        ]
        rows = (
            [
                row.name,
                row.operator,
                row.permit_number,
                row.registry_number,
                category_name(row.category),
                row.average_emissions_t,
            ]
            for row in installations
        )
        return table_response("installations", header, rows, request.GET["format"])
    is_operator = bool(membership and membership.organisation.kind == Kind.OPERATOR)

    context = {
        "page": paginate(request, installations),
        "query": query,
        "is_operator": is_operator,
        "can_add": is_operator and membership and membership.role in EDITING_ROLES,
    }
    return render(request, "installations/list.html", context)


def add(request: SignedInRequest) -> HttpResponse:
    operators = Organisation.objects.of(request.user, Kind.OPERATOR, EDITING_ROLES)
    if not operators:
        raise PermissionDenied
    membership = current_membership(request)
    initial = {"operator": membership and membership.organisation_id}

    def save(form: NewInstallationForm) -> str:
        installation = actions.create_installation(installation=form.instance, by=request.user)
        message = _("“%(name)s” is created, in category %(category)s. Add its main fuel first.")
        messages.success(
            request, message % {"name": installation, "category": category_name(installation.category)}
        )
        return reverse("installations:stream_add", args=[installation.pk])

    return form_page(
        request,
        NewInstallationForm(**posted(request), operators=operators, initial=initial),
        save,
        title=_("New installation"),
        intro=_("The plant that your permit covers. Its fuels and materials come next."),
        submit=_("Create installation"),
        cancel_url=reverse("installations:list"),
    )


@for_readers
def detail(request: SignedInRequest, installation: Installation) -> HttpResponse:
    return render(request, "installations/detail.html", {"installation": installation})


@for_editors
def edit(request: SignedInRequest, installation: Installation) -> HttpResponse:
    def save(form: InstallationForm) -> str:
        actions.change_installation(installation=form.instance, by=request.user)
        messages.success(request, _("The installation is saved."))
        return next_url(request, installation.get_absolute_url())

    # The form writes into its instance, and the page's heading must keep the stored name.
    edited = Installation.objects.get(pk=installation.pk)
    return form_page(
        request,
        InstallationForm(**posted(request), instance=edited),
        save,
        template="installations/edit.html",
        installation=installation,
    )


@require_POST
def archive(request: SignedInRequest, installation_id: uuid.UUID, archived: bool) -> HttpResponse:
    installation = installation_for(request.user, installation_id)
    actions.set_installation_archived(installation=installation, archived=archived, by=request.user)
    return redirect(installation)
