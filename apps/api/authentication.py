from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from apps.accounts.models import User
from apps.accounts.second_factor import lacks_required_second_factor
from apps.api.models import Token, hash_of


class TokenAuthentication(authentication.TokenAuthentication):
    """The only way in. No cookie counts, so there is no request to forge."""

    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(secret_hash=hash_of(key)).first()
        if token is None or not token.is_valid or not token.user.is_active:
            raise AuthenticationFailed(_("This token is unknown or no longer valid."))
        if lacks_required_second_factor(token.user):
            raise AuthenticationFailed(_("Your organisation requires two-step sign-in. Set it up first."))
        if token.used_date != (today := timezone.localdate()):
            Token.objects.filter(pk=token.pk).update(used_date=today)
        return token.user, token
