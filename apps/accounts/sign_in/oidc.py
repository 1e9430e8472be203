"""allauth's OpenID Connect views, with an answer for a provider that is absent or cannot be reached."""

import logging
from collections.abc import Callable

from allauth.socialaccount.providers.openid_connect import views
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


def provider() -> dict[str, str] | None:
    return next(iter(settings.SOCIALACCOUNT_PROVIDERS.get("openid_connect", {}).get("APPS", [])), None)


def _guarded(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @login_not_required
    def guarded(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            if provider():
                return view(request, provider_id)
        except OSError as error:
            logger.warning("The OpenID Connect provider failed: %r", error)
        messages.error(request, _("The sign-in service is not available."))
        return redirect("account_login")

    return guarded


login = _guarded(views.login)
callback = _guarded(views.callback)
