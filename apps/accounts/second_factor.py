from allauth.mfa.models import Authenticator

from apps.accounts.models import User


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()


def lacks_required_second_factor(user: User) -> bool:
    """For ways in that have no session, such as an API token."""
    requiring = user.memberships.filter(is_active=True, organisation__requires_second_factor=True)
    return requiring.exists() and not has_second_factor(user)
