import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import User
from apps.api.models import Token, Usage, hash_of
from apps.audit.actions import SITE_CHAIN, locked, record_event
from apps.audit.verbs import verb
from apps.core.errors import Refused

MADE = verb("api.token_made", gettext_lazy("Made an API token for %(subject)s"))
REVOKED = verb("api.token_revoked", gettext_lazy("Revoked an API token of %(subject)s"))
# The prefix lets a scanner for leaked secrets know one.
PREFIX = "tierproof_"
LIFETIMES_DAYS = (7, 30, 90, 365)


def create_token(*, user: User, name: str, days: int = 90, read_only: bool = False) -> tuple[Token, str]:
    """The token and its secret, which is not stored."""
    secret = PREFIX + secrets.token_urlsafe(32)
    with locked(SITE_CHAIN):
        if any(token.is_valid for token in user.api_tokens.filter(name=name)):
            raise Refused(_("You already have a token with this name."), field="name")
        token = user.api_tokens.create(
            name=name,
            read_only=read_only,
            secret_hash=hash_of(secret),
            password_mark=hash_of(user.password),
            expires_at=timezone.now() + timedelta(days),
        )
        Usage.objects.get_or_create(user=user)
        told = {"token": name, "read-only": read_only, "days": days}
        record_event(chain=SITE_CHAIN, verb=MADE, subject=user, by=user, after=told)
    return token, secret


def revoke_token(*, token: Token, by: User) -> None:
    if token.user_id != by.pk:
        raise PermissionDenied
    with locked(SITE_CHAIN):
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
            record_event(chain=SITE_CHAIN, verb=REVOKED, subject=by, by=by, before={"token": token.name})
