"""The organisations and people that most tests need."""

from datetime import timedelta
from functools import cached_property

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from apps.accounts.models import Membership, Organisation, User
from apps.installations import actions
from apps.installations.models import Engagement, Installation, Stream

PASSWORD = "correct horse battery"
PDF = b"%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"

# Attribute of World: (organisation, role).
PEOPLE = {
    "admin": ("operator", "admin"),
    "editor": ("operator", "editor"),
    "viewer": ("operator", "viewer"),
    "foreign_admin": ("foreign_operator", "admin"),
    "authority_admin": ("authority", "admin"),
    "officer": ("authority", "officer"),
    "foreign_officer": ("foreign_authority", "officer"),
    "verifier": ("verifying_body", "viewer"),
    "expired_verifier": ("expired_body", "viewer"),
    "foreign_verifier": ("foreign_body", "viewer"),
}
ORGANISATIONS = {
    "operator": ("Example Heat", "operator"),
    "foreign_operator": ("Unrelated Cement", "operator"),
    "authority": ("Example Authority", "authority"),
    "foreign_authority": ("Unrelated Authority", "authority"),
    "verifying_body": ("Example Verification", "verifier"),
    "expired_body": ("Former Verification", "verifier"),
    "foreign_body": ("Unrelated Verification", "verifier"),
}


def pdf_upload(name="certificate.pdf"):
    return SimpleUploadedFile(name, PDF + name.encode(), "application/pdf")


def make_user(name, **fields):
    user = User(email=f"{name}@example.org", name=f"Example {name.replace('_', ' ')}", **fields)
    user.set_password(PASSWORD)
    user.save()
    return user


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


class World:
    """`installation` (category A) is the operator's, supervised by `authority` and read by `verifier`."""

    def __init__(self):
        for attribute, (name, kind) in ORGANISATIONS.items():
            setattr(self, attribute, Organisation.objects.create(name=name, kind=kind))
        for attribute, (organisation, role) in PEOPLE.items():
            user = make_user(attribute)
            Membership.objects.create(user=user, organisation=getattr(self, organisation), role=role)
            setattr(self, attribute, user)
        self.site_admin = make_user("site_admin", is_site_admin=True)
        self.installation = self.add_installation("Example boiler house")
        self.foreign_installation = self.add_installation(
            "Unrelated kiln",
            by=self.foreign_admin,
            operator=self.foreign_operator,
            authority=self.foreign_authority,
        )
        self.engagement = self.engage(self.verifying_body, days_left=30)
        self.engage(self.expired_body, days_left=-1)

    def add_installation(self, name, by=None, **fields):
        defaults = {
            "operator": self.operator,
            "authority": self.authority,
            "average_emissions_t": 30_000,
            "permit_number": "EX-1",
            "monitoring_plan": "MP 3",
        }
        installation = Installation(name=name, **{**defaults, **fields})
        return actions.create_installation(installation=installation, by=by or self.editor)

    def add_stream(self, name="Natural gas", installation=None, by=None, **fields):
        if "gas" not in fields:
            fields.setdefault("type", "other-gaseous-liquid-fuel")
        stream = Stream(installation=installation or self.installation, name=name, **fields)
        return actions.save_stream(stream=stream, by=by or self.editor)

    def attach(self, subject, purpose="", name="certificate.pdf"):
        return actions.attach(
            installation=getattr(subject, "installation", subject),
            subject_id=subject.pk,
            purpose=purpose,
            upload=pdf_upload(name),
            by=self.editor,
        )

    def engage(self, body, days_left):
        end = timezone.localdate() + timedelta(days_left)
        engagement = Engagement(
            installation=self.installation, verifier=body, start_date=end - timedelta(90), end_date=end
        )
        return actions.engage_verifier(engagement=engagement, by=self.editor)

    @cached_property
    def stream(self):
        return self.add_stream()
