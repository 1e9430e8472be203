import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import form_page, posted
from apps.installations import actions
from apps.installations.access import for_editors, for_operators
from apps.installations.forms import EngagementForm
from apps.installations.models import Engagement, Installation


@for_operators
def verifiers(request: SignedInRequest, installation: Installation) -> HttpResponse:
    def save(form: EngagementForm) -> str:
        actions.engage_verifier(engagement=form.instance, by=request.user)
        messages.success(request, _("Access is granted to %(name)s.") % {"name": form.instance})
        return request.path

    return form_page(
        request,
        EngagementForm(**posted(request), instance=Engagement(installation=installation)),
        save,
        template="installations/verifiers.html",
        installation=installation,
        engagements=installation.engagements.select_related("verifier"),
    )


@require_POST
@for_editors
def revoke(request: SignedInRequest, installation: Installation, engagement_id: uuid.UUID) -> HttpResponse:
    engagement = get_object_or_404(installation.engagements, pk=engagement_id)
    actions.revoke_engagement(engagement=engagement, by=request.user)
    messages.success(request, _("The access of %(name)s is revoked.") % {"name": engagement})
    return redirect("installations:verifiers", installation.pk)
