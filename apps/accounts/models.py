import uuid
from collections.abc import Iterable
from typing import ClassVar, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils import timezone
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
ROLES_BY_KIND: dict[str, tuple[Role, ...]] = {
    Kind.OPERATOR: (Role.ADMIN, Role.EDITOR, Role.VIEWER),
    Kind.AUTHORITY: (Role.ADMIN, Role.OFFICER),
    Kind.VERIFIER: (Role.ADMIN, Role.VIEWER),
}


class User(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("full name"), max_length=200)
    is_active = models.BooleanField(_("active"), default=True)
    is_site_admin = models.BooleanField(_("site administrator"), default=False)
    language = models.CharField(_("language"), max_length=10, blank=True)
    # E-mail is written when no browser is there to ask.
    browser_language = models.CharField(max_length=10, blank=True, editable=False)
    # False for an account made with a link that its inviter saw too: anyone may have made it.
    is_email_proven = models.BooleanField(_("address confirmed"), default=True, editable=False)

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    USERNAME_FIELD = "email"

    class Meta:
        verbose_name = _("person")

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def mail_language(self) -> str:
        return self.language or self.browser_language or settings.LANGUAGE_CODE


def site_admins() -> models.QuerySet[User]:
    return User.objects.filter(is_site_admin=True, is_active=True)


class OrganisationQuerySet(models.QuerySet["Organisation"]):
    def of(self, user: User, kind: Kind, roles: Iterable[Role] = Role) -> "OrganisationQuerySet":
        """The organisations of one kind in which `user` now holds one of `roles`."""
        if not user.is_active:
            return self.none()
        return self.filter(
            kind=kind, memberships__user=user, memberships__is_active=True, memberships__role__in=list(roles)
        )

    def visible_to(self, user: User) -> "OrganisationQuerySet":
        """Those whose people and history `user` may read."""
        if user.is_site_admin:
            return self.all()
        return self.filter(memberships__user=user, memberships__is_active=True)


class Organisation(Record):
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    is_example = models.BooleanField(_("example data"), default=False, editable=False)
    requires_second_officer = models.BooleanField(_("decisions need a second officer"), default=False)
    requires_second_factor = models.BooleanField(_("everyone needs two-step sign-in"), default=False)

    objects = OrganisationQuerySet.as_manager()

    class Meta:
        verbose_name = _("organisation")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:organisation", args=[self.pk])

    @property
    def roles(self) -> tuple[Role, ...]:
        return ROLES_BY_KIND[self.kind]

    def admins(self) -> models.QuerySet["Membership"]:
        return self.memberships.filter(role=Role.ADMIN, is_active=True, user__is_active=True)

    def is_managed_by(self, user: User) -> bool:
        """Asks the database, since `user` may have lost the right since it was read."""
        return self.admins().filter(user=user).exists() or site_admins().filter(pk=user.pk).exists()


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


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def unanswered(self) -> "InvitationQuerySet":
        return self.filter(closed_at=None)

    def usable(self) -> "InvitationQuerySet":
        return self.unanswered().filter(expires_at__gt=timezone.now())


class Invitation(Record):
    """It has two links, stored as hashes. Only the e-mailed one proves that its holder owns the address."""

    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="invitations", verbose_name=_("organisation")
    )
    email = models.EmailField(_("e-mail address"), db_index=True)
    role = models.CharField(_("role"), max_length=20, choices=Role)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    mailed_hash = models.CharField(max_length=64, unique=True, editable=False)
    shown_hash = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField(_("valid until"))
    closed_at = models.DateTimeField(null=True, editable=False)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        verbose_name = _("invitation")
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "email"],
                condition=models.Q(closed_at=None),
                name="one_open_invitation",
            )
        ]

    def __str__(self) -> str:
        return self.email

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()
