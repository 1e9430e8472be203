import uuid
from collections.abc import Iterable
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Record


class Kind(models.TextChoices):
    OPERATOR = "operator", _("Operator")
    AUTHORITY = "authority", _("Competent authority")
    VERIFIER = "verifier", _("Verifying body")


class Role(models.TextChoices):
    ADMIN = "admin", _("Admin")
    EDITOR = "editor", _("Editor")
    VIEWER = "viewer", _("Viewer")
    OFFICER = "officer", _("Officer")


EDITING_ROLES = (Role.ADMIN, Role.EDITOR)


class User(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=200)
    is_active = models.BooleanField(_("active"), default=True)
    is_site_admin = models.BooleanField(_("site administrator"), default=False)

    objects: ClassVar[BaseUserManager["User"]] = BaseUserManager()

    USERNAME_FIELD = "email"

    class Meta:
        verbose_name = _("person")

    def __str__(self) -> str:
        return self.name or self.email


class OrganisationQuerySet(models.QuerySet["Organisation"]):
    def of(self, user: User, kind: Kind, roles: Iterable[Role] = Role) -> "OrganisationQuerySet":
        """The organisations of one kind in which `user` now holds one of `roles`."""
        if not user.is_active:
            return self.none()
        return self.filter(
            kind=kind, memberships__user=user, memberships__is_active=True, memberships__role__in=list(roles)
        )


class Organisation(Record):
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    is_example = models.BooleanField(_("example data"), default=False, editable=False)
    requires_second_officer = models.BooleanField(_("decisions need a second officer"), default=False)

    objects = OrganisationQuerySet.as_manager()

    class Meta:
        verbose_name = _("organisation")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Membership(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships", verbose_name=_("person"))
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="memberships", verbose_name=_("organisation")
    )
    role = models.CharField(_("role"), max_length=20, choices=Role)
    is_active = models.BooleanField(_("active"), default=True)

    class Meta:
        verbose_name = _("membership")
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership_each")]

    def __str__(self) -> str:
        return str(self.user)
