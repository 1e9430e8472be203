"""The demo's fictional organisations and people."""

import secrets
from dataclasses import dataclass

from apps.accounts.models import Kind, Membership, Organisation, Role, User
from apps.audit.actions import save_record

# The domain is reserved for examples, so no message can reach anybody.
DOMAIN = "example.org"


@dataclass(frozen=True)
class Cast:
    heat: User
    minerals: User
    officer: User
    second_officer: User
    verifier: User


def organisation_of(person: User) -> Organisation:
    return person.memberships.get().organisation


def create_cast() -> Cast:
    heat = _organisation("Example Heat and Power", Kind.OPERATOR)
    minerals = _organisation("Example Minerals", Kind.OPERATOR)
    authority = _organisation("Example Emissions Authority", Kind.AUTHORITY)
    verifying_body = _organisation("Example Verification", Kind.VERIFIER)
    return Cast(
        heat=_person("operator", "Example engineer (heat)", heat, Role.ADMIN),
        minerals=_person("operator2", "Example engineer (minerals)", minerals, Role.ADMIN),
        officer=_person("authority", "Example officer", authority, Role.ADMIN),
        second_officer=_person("authority2", "Example second officer", authority, Role.OFFICER),
        verifier=_person("verifier", "Example auditor", verifying_body, Role.VIEWER),
    )


def issue_passwords() -> list[dict[str, str]]:
    """Only hashes are stored, so each run gives everyone a new password."""
    logins = []
    memberships = Membership.objects.filter(organisation__is_example=True, user__email__endswith=f"@{DOMAIN}")
    for membership in memberships.select_related("user", "organisation").order_by("created_at"):
        password = secrets.token_urlsafe(12)
        membership.user.set_password(password)
        membership.user.save(update_fields=["password"])
        logins.append(
            {
                "email": membership.user.email,
                "password": password,
                "role": membership.organisation.kind,
                "organisation": membership.organisation.name,
            }
        )
    return logins


def _organisation(name: str, kind: Kind) -> Organisation:
    organisation = Organisation(name=name, kind=kind, is_example=True)
    save_record(organisation, chain=organisation.pk, by=None)
    return organisation


def _person(mailbox: str, name: str, organisation: Organisation, role: Role) -> User:
    user = User.objects.create(email=f"{mailbox}@{DOMAIN}", name=name)
    save_record(Membership(user=user, organisation=organisation, role=role), chain=organisation.pk, by=None)
    return user
