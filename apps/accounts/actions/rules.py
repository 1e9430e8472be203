"""What the actions check, once they hold the site's lock."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation, User, site_admins
from apps.core.errors import Refused


def require_site_admin(user: User) -> None:
    if not site_admins().filter(pk=user.pk).exists():
        raise PermissionDenied


def require_manager(organisation: Organisation, user: User) -> None:
    if not organisation.is_managed_by(user):
        raise PermissionDenied


def require_fitting_role(organisation: Organisation, role: str) -> None:
    if role not in organisation.roles:
        raise Refused(_("This kind of organisation has no such role."), field="role")


def refuse_last_admin(organisation: Organisation, user: User) -> None:
    if list(organisation.admins().values_list("user", flat=True)[:2]) == [user.pk]:
        raise Refused(
            _("%(person)s is the last admin of %(organisation)s. Make someone else an admin first.")
            % {"person": user, "organisation": organisation}
        )
