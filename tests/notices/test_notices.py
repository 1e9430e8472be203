import datetime
import smtplib

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy

from apps.notices.actions import email_once, notify
from apps.notices.kinds import kind
from apps.notices.models import Email, Notice
from apps.notices.tasks import send_due_emails
from tests.world import client_of

DUE = kind("test.due", "%(name)s is due on %(due_date)s.")
# Django ships this sentence in Finnish.
REQUIRED = kind("test.required", gettext_lazy("This field is required."))


class RefusingServer(EmailBackend):
    def send_messages(self, messages):
        raise smtplib.SMTPServerDisconnected


class OverlappedServer(EmailBackend):
    """A second run of the task starts while the first is sending."""

    def send_messages(self, messages):
        send_due_emails()
        return super().send_messages(messages)


def tell(world, name="FT-101", **options):
    values = {"name": name, "due_date": datetime.date(2030, 3, 1)}
    notices = notify(kind=DUE, url="/installations/", values=values, organisation=world.operator, **options)
    return {notice.recipient for notice in notices}


def test_who_is_told(world):
    assert tell(world) == {world.admin, world.editor, world.viewer}
    assert tell(world, roles=["admin", "editor"], by=world.editor) == {world.admin}
    assert tell(world, users=[world.viewer, world.foreign_admin, None]) == {world.viewer}
    world.viewer.memberships.update(is_active=False)
    world.admin.is_active = False
    world.admin.save()
    assert tell(world) == {world.editor}
    assert notify(kind=REQUIRED, url="/", organisation=None) == []


def test_a_key_tells_once(world, run_jobs, mailoutbox, settings):
    with run_jobs():
        assert tell(world, users=[world.admin], key="a") == {world.admin}
        assert tell(world, users=[world.admin], key="a") == set()
    (mail,) = mailoutbox
    assert (mail.to, mail.subject) == ([world.admin.email], "[Tierproof] FT-101 is due on 1 Mar 2030.")
    assert f"{settings.SITE_URL}/installations/" in mail.body


def test_a_missing_value_is_the_callers_error(world):
    with pytest.raises(KeyError):
        notify(kind=DUE, url="/", organisation=world.operator)


def test_an_undone_write_tells_nobody(world, run_jobs, mailoutbox):
    with run_jobs(), transaction.atomic():
        tell(world)
        transaction.set_rollback(True)
    assert (Notice.objects.filter(kind=DUE).count(), mailoutbox) == (0, [])


def test_mail_waits_for_a_failing_server_and_is_sent_once(world, run_jobs, mailoutbox, settings):
    Email.objects.all().delete()
    settings.EMAIL_BACKEND = f"{__name__}.RefusingServer"
    with run_jobs():
        tell(world)
    settings.EMAIL_BACKEND = f"{__name__}.OverlappedServer"
    send_due_emails()
    assert (Notice.objects.filter(kind=DUE).count(), mailoutbox) == (3, [])
    Email.objects.exclude(due_at=None).update(due_at=timezone.now())
    send_due_emails()
    send_due_emails()
    assert sorted(mail.to[0] for mail in mailoutbox) == [
        f"{x}@example.org" for x in ("admin", "editor", "viewer")
    ]


def test_users_text_stays_text(world, run_jobs, mailoutbox):
    with run_jobs():
        tell(world, name="<b>A</b> %(x)s\r\nBcc: other@example.org", users=[world.admin])
    message = mailoutbox[0].message()
    assert message["Bcc"] is None
    assert "<b>A</b> %(x)s Bcc: other@example.org is due" in mailoutbox[0].subject
    assert "&lt;b&gt;A&lt;/b&gt;" in client_of(world.admin).get(reverse("notices:list")).text


def test_mail_is_in_the_recipients_language(world, run_jobs, mailoutbox):
    world.admin.language = "fi"
    world.admin.save()
    with run_jobs():
        notify(kind=REQUIRED, url="/", users=[world.admin])
        for _ in range(2):
            email_once(to=world.admin, key="digest", compose=lambda: ("Digest", translation.get_language()))
    notice, digest = mailoutbox
    assert "Tämä kenttä on pakollinen." in notice.subject
    assert digest.body == "fi"


def test_opening_marks_as_read(world):
    Notice.objects.all().delete()
    tell(world)
    tell(world)
    client, unread = client_of(world.admin), world.admin.notices.filter(read_at=None)
    assert client.get(reverse("notices:open", args=[unread.first().pk])).url == "/installations/"
    assert unread.count() == 1
    client.post(reverse("notices:read_all"))
    assert unread.count() == 0
    assert world.editor.notices.filter(read_at=None).count() == 2
