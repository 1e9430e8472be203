"""docker-compose.yml: what it says, and its commands at work."""

import io
import json
import subprocess

import pytest
import yaml
from pypdf import PdfReader

from tests.operations.deployment import SERVERS, SITE_URL, compose_config
from tests.operations.processes import wait_for

pytestmark = pytest.mark.processes

REQUIRED = {"SECRET_KEY": "key", "POSTGRES_PASSWORD": "password", "SITE_URL": SITE_URL}


@pytest.mark.parametrize("missing", REQUIRED)
def test_it_has_no_default_for_a_secret_or_the_address(tmp_path, missing):
    given = {name: value for name, value in REQUIRED.items() if name != missing}
    assert "set it in .env" in compose_config(tmp_path, status=1, **given).stderr


def test_only_the_web_server_is_published_and_every_server_is_checked(tmp_path):
    services = yaml.safe_load(compose_config(tmp_path, **REQUIRED).stdout)["services"]
    assert [name for name in services if "ports" in services[name]] == ["web"]
    assert "127.0.0.1" in str(services["web"]["ports"])
    assert [name for name in services if "healthcheck" not in services[name]] == ["migrate"]


def test_the_main_job(deployment):
    installation, operator, officer = deployment.drafts.pop(), deployment.operator, deployment.officer
    request_id = operator.calculate(installation).headers["X-Request-ID"]
    version = operator.submit(installation)
    officer.post(**officer.accept_everything(version))

    report = PdfReader(io.BytesIO(operator.download(version)))
    text = " ".join(page.extract_text() for page in report.pages)
    assert "Boiler gas" in text and "Approved" in text
    assert officer.download(version, "letter").startswith(b"%PDF")
    deployment.wait_until_idle()
    told = [to for to, subject in deployment.emails_about(version) if "approved" in subject]
    assert told == ["admin@example.org", "editor@example.org"]

    def lines_of(service):
        return [line for line in deployment.log_of(service) if line["request_id"] == request_id]

    assert [(line["route"], line["status"]) for line in lines_of("web")] == [("assessments:calculate", 302)]
    assert [(line["task"], line["outcome"]) for line in lines_of("worker-long")] == [
        ("assessments.calculate", "done")
    ]
    recalculated = json.loads(deployment.tierproof("recalculate_all", "--json").stdout)
    assert recalculated["versions"] >= 1 and recalculated["changes"] == []
    assert any(
        line.get("task") == "operations.recalculate_versions" for line in deployment.log_of("worker-long")
    )


def test_behind_the_proxy(deployment):
    assert "no issues" in deployment.tierproof("check", "--deploy", "--fail-level=WARNING").stdout
    plain = deployment.visitor().get("/", headers={"X-Forwarded-Proto": "http"})
    assert (plain.status_code, plain.headers["Location"]) == (301, f"{SITE_URL}/")
    assert deployment.visitor().get("/static/css/content.css").status_code == 200


def is_healthy(deployment, service):
    check = deployment.services[service]["healthcheck"]["test"].replace("$$", "$")
    return (
        subprocess.run(check, shell=True, capture_output=True, **deployment.options_of(service)).returncode
        == 0
    )


@pytest.mark.parametrize("service", SERVERS)
def test_the_health_checks_pass(deployment, service):
    wait_for(lambda: is_healthy(deployment, service), f"{service} to be healthy")


def test_a_dead_worker_fails_its_health_check_though_the_other_lives(deployment):
    with deployment.processes["worker-long"].down():
        assert not is_healthy(deployment, "worker-long")
