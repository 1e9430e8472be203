"""Passwords and second factors are written by allauth, which reports them only through signals."""

import time
from typing import Any

from allauth.account import signals as account
from allauth.mfa import signals as mfa
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from apps.accounts import verbs
from apps.accounts.middleware import PASSED_SECOND_FACTOR, SIGNED_IN_AT
from apps.accounts.models import User
from apps.audit.actions import SITE_CHAIN, record_event

VERBS = {
    account.password_set: verbs.PASSWORD_CHANGED,
    account.password_changed: verbs.PASSWORD_CHANGED,
    account.password_reset: verbs.PASSWORD_RESET,
    mfa.authenticator_added: verbs.SECOND_FACTOR_ON,
    mfa.authenticator_removed: verbs.SECOND_FACTOR_OFF,
    mfa.authenticator_reset: verbs.RECOVERY_CODES_MADE,
}


@receiver(list(VERBS))
def record_change(signal: Any, user: User, authenticator: Any = None, **_others: Any) -> None:
    # Recovery codes come and go with the app; one event tells of both.
    if authenticator is None or authenticator.type == "totp" or signal is mfa.authenticator_reset:
        record_event(chain=SITE_CHAIN, verb=VERBS[signal], subject=user, by=user)


@receiver(user_logged_in)
def start_the_clock(request: HttpRequest, **_others: Any) -> None:
    request.session[SIGNED_IN_AT] = time.time()


@receiver([mfa.authenticator_used, mfa.authenticator_added])
def note_second_factor(request: HttpRequest, user: User, **_others: Any) -> None:
    request.session[PASSED_SECOND_FACTOR] = str(user.pk)
