import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.installations.models import Installation
from apps.monitoring.digest import send_digests
from apps.notices.tasks import send_due_emails


def load():
    output = io.StringIO()
    call_command("load_demo", "--json", stdout=output)
    return json.loads(output.getvalue())


@pytest.mark.django_db(transaction=True)
def test_the_examples(mailoutbox):
    first, logins = load(), load()
    send_digests()
    send_due_emails()
    assert mailoutbox == []
    assert {tuple(login) for login in logins} == {("email", "password", "role", "organisation")}
    assert {login["role"] for login in logins} == {"operator", "authority", "verifier"}
    assert not {login["password"] for login in first} & {login["password"] for login in logins}
    for login in logins:
        answer = Client().post("/accounts/login/", {"login": login["email"], "password": login["password"]})
        assert answer.url == "/"

    assert {"submitted", "approved", "returned", "recorded"} <= {
        version.status for version in Version.objects.all()
    }
    assert Installation.objects.filter(versions=None).exists()
    figures = Version.objects.get(status="approved").documents.stream_figures
    assert round(figures["gasoil"]["uncertainty_pct"], 3) == 3.007
    assert round(figures["gas-partly-sold-on"]["uncertainty_pct"], 1) == 2.8

    verifier = User.objects.get(email="verifier@example.org")
    assert len({installation.operator for installation in Installation.objects.all()}) == 2
    assert len({installation.operator for installation in Installation.objects.visible_to(verifier)}) == 1
    call_command("check_records", stdout=io.StringIO())


def test_a_database_with_real_data_is_refused(world):
    with pytest.raises(CommandError, match="real data"):
        load()
    assert Installation.objects.count() == 2
