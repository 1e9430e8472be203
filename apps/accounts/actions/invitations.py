import hashlib
import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts import verbs
from apps.accounts.actions import rules
from apps.accounts.mail import absolute_url, send_now
from apps.accounts.models import Invitation, Organisation, User
from apps.audit.actions import SITE_CHAIN, locked, record_event
from apps.core.errors import Refused
from apps.core.formatting import format_instant


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    # For the inviter to pass on. It cannot be recovered later.
    link: str
    is_mailed: bool


def token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def usable_invitation(token: str) -> Invitation | None:
    hashed = token_hash(token)
    return Invitation.objects.usable().filter(Q(mailed_hash=hashed) | Q(shown_hash=hashed)).first()


def invite(*, organisation: Organisation, email: str, role: str, by: User) -> Invited:
    """Inviting an address again replaces its earlier invitation."""
    email = email.strip().lower()
    mailed, shown = secrets.token_urlsafe(32), secrets.token_urlsafe(32)
    with locked(SITE_CHAIN):
        rules.require_manager(organisation, by)
        rules.require_fitting_role(organisation, role)
        if organisation.memberships.filter(user__email=email, is_active=True).exists():
            raise Refused(_("This person already belongs to the organisation."), field="email")
        for earlier in organisation.invitations.unanswered().filter(email=email):
            _withdraw(earlier, by)
        invitation = organisation.invitations.create(
            email=email,
            role=role,
            invited_by=by,
            mailed_hash=token_hash(mailed),
            shown_hash=token_hash(shown),
            expires_at=timezone.now() + timedelta(days=settings.INVITATION_DAYS),
        )
        after = {"role": role, "expires_at": invitation.expires_at.isoformat(timespec="seconds")}
        record_event(chain=organisation.pk, verb=verbs.INVITED, subject=invitation, by=by, after=after)
    return Invited(invitation, _link(shown), is_mailed=_mail(invitation, _link(mailed)))


def withdraw_invitation(*, invitation: Invitation, by: User) -> None:
    with locked(SITE_CHAIN):
        rules.require_manager(invitation.organisation, by)
        if not Invitation.objects.unanswered().filter(pk=invitation.pk).exists():
            raise Refused(_("This invitation is already accepted or withdrawn."))
        _withdraw(invitation, by)


def withdraw_unbacked_invitations(*, inviter: User, by: User | None) -> None:
    """A former admin saw these links, and could otherwise come back through one."""
    for invitation in Invitation.objects.unanswered().filter(invited_by=inviter):
        if not invitation.organisation.is_managed_by(inviter):
            _withdraw(invitation, by)


def withdraw_invitations_from(*, inviter: User, by: User) -> None:
    """For an account that changes hands: its former holder saw these links."""
    for invitation in Invitation.objects.unanswered().filter(invited_by=inviter):
        _withdraw(invitation, by)


def _withdraw(invitation: Invitation, by: User | None) -> None:
    Invitation.objects.filter(pk=invitation.pk).update(closed_at=timezone.now())
    record_event(chain=invitation.organisation_id, verb=verbs.INVITATION_WITHDRAWN, subject=invitation, by=by)


def _link(token: str) -> str:
    return absolute_url(reverse("accounts:invitation", args=[token]))


def _mail(invitation: Invitation, link: str) -> bool:
    values = {
        "person": invitation.invited_by,
        "organisation": invitation.organisation,
        "time": format_instant(invitation.expires_at),
    }
    subject = _("%(person)s invites you to %(organisation)s") % values
    until = _("The link works once, until %(time)s.") % values
    return send_now(to=invitation.email, subject=subject, body=f"{subject}\n\n{link}\n\n{until}\n")
