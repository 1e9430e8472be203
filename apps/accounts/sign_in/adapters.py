"""Where django-allauth is told our rules."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.actions.joining import admit_by_provider
from apps.accounts.mail import absolute_url, send_now
from apps.accounts.models import User
from apps.core.errors import Refused


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "email_password_mismatch": gettext_lazy("The e-mail address or the password is wrong."),
        "too_many_login_attempts": gettext_lazy("Too many attempts. Wait a few minutes and try again."),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_reset_password_from_key_url(self, key: str) -> str:
        user_id, token = key.split("-", 1)
        return absolute_url(reverse("account_reset_password_from_key", args=[user_id, token]))

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        body = _("Choose a new password here. If you did not ask for one, ignore this e-mail.")
        link = context["password_reset_url"]
        send_now(to=user.email, subject=_("Choose a new password"), body=f"{body}\n\n{link}\n")

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def is_reauthentication_required(self, **kwargs: Any) -> bool:
        # Someone who signs in through OIDC alone has nothing to confirm with until an app is set up.
        user = self.request.user
        can_confirm = user.is_anonymous or bool(self.get_reauthentication_methods(user))
        return can_confirm and super().is_reauthentication_required(**kwargs)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth adds the Host header, which would give each spelling of it a fresh allowance.
        return credentials.get("email", credentials.get("username", "")).lower()


class SingleSignOnAdapter(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        # Connecting further identities to a signed-in account is not offered.
        sociallogin.state["process"] = "login"
        if sociallogin.is_existing:
            return
        verified = [address.email for address in sociallogin.email_addresses if address.verified]
        claims = sociallogin.account.get_provider().extract_common_fields(sociallogin.account.extra_data)
        try:
            if not verified:
                raise Refused(_("The sign-in service did not confirm your e-mail address."))
            with transaction.atomic():
                user = admit_by_provider(email=verified[0], name=str(claims.get("name") or ""))
                sociallogin.connect(request, user)
        except Refused as refusal:
            messages.error(request, refusal.message)
            raise ImmediateHttpResponse(redirect("account_login")) from refusal
