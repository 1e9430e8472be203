import time
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts.current import SignedInRequest, active_memberships
from apps.accounts.models import User
from apps.accounts.second_factor import has_second_factor

SIGNED_IN_AT = "signed_in_at"
PASSED_SECOND_FACTOR = "passed_second_factor"
OPEN_WITHOUT_SECOND_FACTOR = {"mfa_activate_totp", "account_reauthenticate", "account_logout"}


class SessionExpiryMiddleware(MiddlewareMixin):
    """Django counts a session's age from its last change, so one that is kept busy would never end."""

    def process_request(self, request: SignedInRequest) -> None:
        if not request.user.is_authenticated:
            return
        if time.time() - request.session.get(SIGNED_IN_AT, 0) > settings.SESSION_COOKIE_AGE:
            auth.logout(request)
            messages.info(request, _("Your session has ended. Sign in again."))


class LanguageMiddleware(MiddlewareMixin):
    """A person's own choice goes before the browser's, which LocaleMiddleware has activated."""

    def process_request(self, request: SignedInRequest) -> None:
        user = request.user
        if not user.is_authenticated:
            return
        if user.language in dict(settings.LANGUAGES):
            translation.activate(user.language)
            request.LANGUAGE_CODE = user.language
        elif (user.browser_language or settings.LANGUAGE_CODE) != request.LANGUAGE_CODE:
            User.objects.filter(pk=user.pk).update(browser_language=request.LANGUAGE_CODE)


class SecondFactorMiddleware(MiddlewareMixin):
    """Holds every request of a person in whose organisations two-step sign-in is required."""

    def process_view(self, request: SignedInRequest, *_view: Any) -> HttpResponse | None:
        if not request.user.is_authenticated:
            return None
        if not any(
            membership.organisation.requires_second_factor for membership in active_memberships(request)
        ):
            return None
        if not has_second_factor(request.user):
            if request.resolver_match and request.resolver_match.view_name in OPEN_WITHOUT_SECOND_FACTOR:
                return None
            url = reverse("mfa_activate_totp")
            return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else redirect(url)
        if request.session.get(PASSED_SECOND_FACTOR) != str(request.user.pk):
            # Opened with the password alone, before the second factor was set up elsewhere.
            auth.logout(request)
            return redirect_to_login(request.get_full_path())
        return None
