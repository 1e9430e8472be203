from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from apps.accounts.actions.invitations import invite
from apps.accounts.models import User
from tests.permissions.matrix import EVERYONE, NOBODY, OPERATOR, SIGNED_IN, SITE_ADMIN, Row

MANAGERS = SITE_ADMIN | {"admin"}
INSIDERS = SITE_ADMIN | OPERATOR


def organisation(world):
    return {"organisation_id": world.operator.pk}


def member(world):
    return {**organisation(world), "membership_id": world.viewer.memberships.get().pk}


def invited(world):
    return invite(organisation=world.operator, email="new@example.org", role="editor", by=world.admin)


def invitation(world):
    return {**organisation(world), "invitation_id": invited(world).invitation.pk}


def person(world):
    return {"user_id": world.viewer.pk}


def with_second_factors(world):
    for user in User.objects.all():
        TOTP.activate(user, generate_totp_secret())
        RecoveryCodes.activate(user)
    return {}


def provider(world):
    return {"provider_id": "sso"}


PUBLIC_PAGE = Row(get=EVERYONE)
PUBLIC_FORM = Row(get=EVERYONE, post=EVERYONE)
OWN_FORM = Row(get=SIGNED_IN, post=SIGNED_IN)
SECOND_FACTOR_FORM = Row(with_second_factors, get=SIGNED_IN, post=SIGNED_IN)

ROWS = {
    "home": Row(get=SIGNED_IN),
    "accounts:profile": OWN_FORM,
    "accounts:setup": Row(lambda world: {"token": "used"}, get=EVERYONE, post=EVERYONE),
    "accounts:invitation": Row(
        lambda world: {"token": invited(world).link.split("/")[-2]}, get=EVERYONE, post=EVERYONE
    ),
    "accounts:organisation": Row(organisation, get=INSIDERS, post=MANAGERS, may_know=INSIDERS),
    "accounts:settings": Row(organisation, get=MANAGERS, post=MANAGERS, may_know=INSIDERS),
    "accounts:history": Row(organisation, get=MANAGERS, may_know=INSIDERS),
    "accounts:switch": Row(organisation, post=OPERATOR, may_know=NOBODY),
    "accounts:member": Row(member, get=MANAGERS, post=MANAGERS, may_know=INSIDERS),
    "accounts:withdraw": Row(invitation, post=MANAGERS, may_know=INSIDERS),
    "accounts:organisations": Row(get=SITE_ADMIN),
    "accounts:organisation_add": Row(get=SITE_ADMIN, post=SITE_ADMIN),
    "accounts:people": Row(get=SITE_ADMIN),
    "accounts:site_history": Row(get=SITE_ADMIN),
    # Refused before the id is looked up, so the 403 tells nothing.
    "accounts:person": Row(person, get=SITE_ADMIN, post=SITE_ADMIN, may_know=SIGNED_IN),
    "accounts:remove_second_factor": Row(person, post=SITE_ADMIN, may_know=SIGNED_IN),
    "accounts:release_address": Row(person, post=SITE_ADMIN, may_know=SIGNED_IN),
    "account_login": PUBLIC_FORM,
    "account_logout": PUBLIC_FORM,
    "account_inactive": PUBLIC_PAGE,
    "account_reauthenticate": OWN_FORM,
    "account_change_password": OWN_FORM,
    "account_set_password": OWN_FORM,
    "account_reset_password": PUBLIC_FORM,
    "account_reset_password_done": PUBLIC_PAGE,
    "account_reset_password_from_key": Row(
        lambda world: {"uidb36": "0", "key": "used"}, get=EVERYONE, post=EVERYONE
    ),
    "account_reset_password_from_key_done": PUBLIC_PAGE,
    "mfa_index": Row(get=SIGNED_IN),
    "mfa_authenticate": PUBLIC_FORM,
    "mfa_reauthenticate": SECOND_FACTOR_FORM,
    "mfa_activate_totp": OWN_FORM,
    "mfa_deactivate_totp": SECOND_FACTOR_FORM,
    "mfa_view_recovery_codes": Row(with_second_factors, get=SIGNED_IN),
    "mfa_generate_recovery_codes": SECOND_FACTOR_FORM,
    "mfa_download_recovery_codes": Row(with_second_factors, get=SIGNED_IN),
    "openid_connect_login": Row(provider, get=EVERYONE, post=EVERYONE),
    "openid_connect_callback": Row(provider, get=EVERYONE),
    "socialaccount_login_cancelled": PUBLIC_PAGE,
}
