from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from apps.accounts import verbs
from apps.accounts.actions import rules
from apps.accounts.actions.invitations import withdraw_unbacked_invitations
from apps.accounts.models import Kind, Membership, Organisation, Role, User, site_admins
from apps.audit.actions import SITE_CHAIN, locked, record_event, save_record
from apps.audit.changes import differences, state_of
from apps.audit.verbs import ADDED
from apps.core.errors import Refused


def create_organisation(*, organisation: Organisation, by: User, join: bool = False) -> Organisation:
    """With `join`, the site's administrator becomes its first admin, as on a site of one's own."""
    with locked(SITE_CHAIN):
        rules.require_site_admin(by)
        _refuse_borrowed_name(organisation)
        save_record(organisation, chain=organisation.pk, by=by)
        record_event(
            chain=SITE_CHAIN, verb=ADDED, subject=organisation, by=by, after={"kind": organisation.kind}
        )
        if join:
            membership = Membership(organisation=organisation, user=by, role=Role.ADMIN)
            save_record(membership, chain=organisation.pk, by=by, verb=verbs.JOINED)
    return organisation


def changeable_settings(organisation: Organisation, user: User) -> list[str]:
    """Only the site's administrator names authorities and verifying bodies, so that none poses as another."""
    is_admin = organisation.admins().filter(user=user).exists()
    allowed = {
        "name": site_admins().filter(pk=user.pk).exists()
        or (is_admin and organisation.kind == Kind.OPERATOR),
        "requires_second_factor": is_admin,
        "requires_second_officer": is_admin and organisation.kind == Kind.AUTHORITY,
    }
    return [name for name, is_allowed in allowed.items() if is_allowed]


def change_organisation(*, organisation: Organisation, by: User) -> None:
    with locked(SITE_CHAIN):
        stored = Organisation.objects.get(pk=organisation.pk)
        rules.require_manager(stored, by)
        changed = set(differences(state_of(stored), state_of(organisation))[1])
        # A stale revision is save_record's to explain.
        if stored.revision == organisation.revision and changed - set(changeable_settings(stored, by)):
            raise PermissionDenied
        if "name" in changed:
            _refuse_borrowed_name(organisation)
        save_record(organisation, chain=organisation.pk, by=by)


def change_membership(*, membership: Membership, by: User) -> None:
    """Change a person's role, or deactivate or reactivate them in one organisation."""
    organisation = membership.organisation
    with locked(SITE_CHAIN):
        rules.require_manager(organisation, by)
        rules.require_fitting_role(organisation, membership.role)
        if membership.role != Role.ADMIN or not membership.is_active:
            rules.refuse_last_admin(organisation, membership.user)
        save_record(membership, chain=organisation.pk, by=by)
        withdraw_unbacked_invitations(inviter=membership.user, by=by)


def _refuse_borrowed_name(organisation: Organisation) -> None:
    """Operators pick authorities and verifying bodies by name."""
    if organisation.kind == Kind.OPERATOR:
        return
    others = Organisation.objects.filter(kind=organisation.kind).exclude(pk=organisation.pk)
    if organisation.name.casefold() in (name.casefold() for name in others.values_list("name", flat=True)):
        raise Refused(_("Another organisation of this kind has that name."), field="name")
