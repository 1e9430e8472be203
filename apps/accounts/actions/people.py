from typing import Any

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.utils.translation import gettext as _

from apps.accounts import verbs
from apps.accounts.actions import rules
from apps.accounts.actions.invitations import withdraw_invitations_from, withdraw_unbacked_invitations
from apps.accounts.models import Organisation, User, site_admins
from apps.audit.actions import SITE_CHAIN, locked, record_event, save_record
from apps.audit.changes import differences
from apps.core.errors import Refused


def change_profile(*, by: User, name: str, language: str) -> None:
    change_account(by, {"name": name, "language": language}, by=by)


def change_standing(*, user: User, is_active: bool, is_site_admin: bool, by: User) -> None:
    """Deactivate or reactivate a person on the whole site, or change who administers it."""
    with locked(SITE_CHAIN):
        rules.require_site_admin(by)
        if not (is_active and is_site_admin) and not site_admins().exclude(pk=user.pk).exists():
            raise Refused(_("The site needs an administrator. Make someone else one first."))
        if not is_active:
            for organisation in Organisation.objects.filter(memberships__user=user):
                rules.refuse_last_admin(organisation, user)
        change_account(user, {"is_active": is_active, "is_site_admin": is_site_admin}, by=by)
        withdraw_unbacked_invitations(inviter=user, by=by)


def remove_second_factor(*, user: User, by: User) -> None:
    """For someone who has lost both the app and the recovery codes."""
    with locked(SITE_CHAIN):
        rules.require_site_admin(by)
        _remove_second_factor(user, by)


def _remove_second_factor(user: User, by: User) -> None:
    if Authenticator.objects.filter(user=user).delete()[0]:
        record_event(chain=SITE_CHAIN, verb=verbs.SECOND_FACTOR_OFF, subject=user, by=by)


def can_be_released(user: User) -> bool:
    return not user.is_email_proven and not user.is_site_admin and user.is_active


def release_address(*, user: User, by: User | None) -> None:
    """Close an account whose holder never proved the address, so that its owner can have one.

    `by` is the site's administrator, or None where the owner has just given that proof.
    Being a last admin is no protection: whoever took the address could arrange to be one.
    """
    with locked(SITE_CHAIN):
        if by:
            rules.require_site_admin(by)
        user.refresh_from_db()
        if not can_be_released(user):
            raise Refused(_("This account cannot be closed in this way."))
        closed = {"email": f"{user.pk.hex}@closed.invalid", "is_active": False}
        User.objects.filter(pk=user.pk).update(**closed)
        SocialAccount.objects.filter(user=user).delete()
        record_event(
            chain=SITE_CHAIN, verb=verbs.ADDRESS_RELEASED, subject=user, by=by, before={"email": user.email}
        )
        for membership in user.memberships.filter(is_active=True):
            membership.is_active = False
            save_record(membership, chain=membership.organisation_id, by=by, verb=verbs.ADDRESS_RELEASED)
        withdraw_unbacked_invitations(inviter=user, by=by)


def hand_to_owner(user: User) -> None:
    """Confirm an account whose address has just been proved, and shut out whoever held it until now."""
    with locked(SITE_CHAIN):
        # Sessions and API tokens end with the password.
        user.set_unusable_password()
        user.save(update_fields=["password"])
        _remove_second_factor(user, by=user)
        withdraw_invitations_from(inviter=user, by=user)
        change_account(user, {"is_email_proven": True}, by=user)


def change_account(user: User, values: dict[str, Any], *, by: User) -> None:
    """Writes only `values`, so that a stale `user` cannot undo a deactivation. It checks no rights."""
    with locked(SITE_CHAIN):
        row = User.objects.filter(pk=user.pk)
        before, after = differences(dict(row.values(*values).get()), values)
        row.update(**values)
        user.refresh_from_db()
        if after:
            record_event(
                chain=SITE_CHAIN, verb=verbs.ACCOUNT_CHANGED, subject=user, by=by, before=before, after=after
            )
