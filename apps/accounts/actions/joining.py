"""The only ways to an account: the set-up link, an invitation, and an invitation through OIDC."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core import signing
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts import verbs
from apps.accounts.actions.invitations import token_hash, usable_invitation
from apps.accounts.actions.organisations import create_organisation
from apps.accounts.actions.people import can_be_released, change_account, hand_to_owner, release_address
from apps.accounts.mail import absolute_url
from apps.accounts.models import Invitation, Kind, Membership, Organisation, User
from apps.audit.actions import SITE_CHAIN, locked, record_event, save_record
from apps.core.errors import Refused

SETUP_LINK_LIFE = timedelta(days=1)
SETUP_SALT = "accounts.setup"


def awaits_first_account() -> bool:
    holds_only_examples = set(
        Organisation.objects.order_by().values_list("is_example", flat=True).distinct()
    ) == {True}
    return not holds_only_examples and not User.objects.filter(is_site_admin=True).exists()


def setup_link() -> str | None:
    if not awaits_first_account():
        return None
    return absolute_url(reverse("accounts:setup", args=[signing.dumps("", salt=SETUP_SALT)]))


def is_usable_setup_token(token: str) -> bool:
    try:
        signing.loads(token, salt=SETUP_SALT, max_age=SETUP_LINK_LIFE)
    except signing.BadSignature:
        return False
    return awaits_first_account()


def create_first_account(*, token: str, email: str, name: str, password: str, company: str = "") -> User:
    """With `company`, the person also becomes the admin of an operator of that name."""
    with locked(SITE_CHAIN):
        if not is_usable_setup_token(token):
            raise Refused(_("This link no longer works."))
        user = _create_account(email=email, name=name, password=password, is_site_admin=True)
        if company:
            operator = Organisation(name=company, kind=Kind.OPERATOR)
            create_organisation(organisation=operator, by=user, join=True)
        return user


def may_create_account(invitation: Invitation, token: str) -> bool:
    """An address in use is given up only by an unconfirmed account, and only to the e-mailed link."""
    holder = User.objects.filter(email=invitation.email).first()
    return holder is None or (_proves_address(invitation, token) and can_be_released(holder))


def join_with_new_account(*, token: str, name: str, password: str) -> Membership:
    with locked(SITE_CHAIN):
        invitation = _invitation(token)
        if not may_create_account(invitation, token):
            raise Refused(_("This address already has an account."))
        if holder := User.objects.filter(email=invitation.email).first():
            release_address(user=holder, by=None)
        is_proven = _proves_address(invitation, token)
        user = _create_account(
            email=invitation.email, name=name, password=password, is_email_proven=is_proven
        )
        return _accept(invitation, user)


def join(*, token: str, by: User) -> Membership:
    """It takes both the link and the account, so neither alone gains anything."""
    with locked(SITE_CHAIN):
        invitation = _invitation(token)
        if invitation.email != by.email:
            raise Refused(_("This invitation is for another e-mail address."))
        if _proves_address(invitation, token):
            change_account(by, {"is_email_proven": True}, by=by)
        return _accept(invitation, by)


def admit_by_provider(*, email: str, name: str) -> User:
    """The account for an address that the OIDC provider vouches for."""
    email = email.lower()
    with locked(SITE_CHAIN):
        user = User.objects.filter(email=email).first()
        invitations = list(Invitation.objects.usable().filter(email=email))
        if user is None and invitations:
            user = _create_account(email=email, name=name[:200], password=None)
            for invitation in invitations:
                _accept(invitation, user)
        if user is None or not user.is_active:
            raise Refused(
                _("%(email)s has no account here. Ask your admin for an invitation.") % {"email": email}
            )
        if not user.is_email_proven:
            hand_to_owner(user)
        record_event(chain=SITE_CHAIN, verb=verbs.PROVIDER_LINKED, subject=user, by=user)
        return user


def _invitation(token: str) -> Invitation:
    invitation = usable_invitation(token)
    if invitation is None:
        raise Refused(_("This link no longer works."))
    return invitation


def _proves_address(invitation: Invitation, token: str) -> bool:
    return invitation.mailed_hash == token_hash(token)


def _create_account(*, email: str, password: str | None, **fields: Any) -> User:
    user = User(email=email.lower(), **fields)
    if User.objects.filter(email=user.email).exists():
        raise Refused(_("This address already has an account."), field="email")
    if password is not None:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise Refused(" ".join(error.messages), field="password1") from error
    user.set_password(password)
    user.save(force_insert=True)
    after = {name: getattr(user, name) for name in ("email", "is_email_proven", "is_site_admin")}
    record_event(chain=SITE_CHAIN, verb=verbs.ACCOUNT_CREATED, subject=user, by=user, after=after)
    return user


def _accept(invitation: Invitation, user: User) -> Membership:
    organisation = invitation.organisation
    Invitation.objects.filter(pk=invitation.pk).update(closed_at=timezone.now())
    membership = organisation.memberships.filter(user=user).first()
    if membership and membership.is_active:
        # Reactivated since the invitation, whose role must not demote a last admin.
        record_event(chain=organisation.pk, verb=verbs.JOINED, subject=membership, by=user)
        return membership
    membership = membership or Membership(organisation=organisation, user=user)
    membership.role, membership.is_active = invitation.role, True
    save_record(membership, chain=organisation.pk, by=user, verb=verbs.JOINED)
    return membership
