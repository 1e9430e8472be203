from pathlib import Path

import pytest
from django.urls import reverse

from apps.evidence.actions import store_file
from apps.evidence.serving import serve_file
from tests.audit.builders import check_records
from tests.world import client_of, pdf_upload


@pytest.fixture
def attachment(world):
    return world.attach(world.installation)


def download(world, attachment):
    url = reverse("installations:attachment", args=[world.installation.pk, attachment.pk])
    return client_of(world.verifier).get(url)


def test_a_file_cannot_run_in_our_origin(world, attachment):
    response = download(world, attachment)
    assert response.content == pdf_upload().read()
    assert response["Content-Disposition"] == 'attachment; filename="certificate.pdf"'
    assert response["Content-Security-Policy"] == "sandbox; default-src 'none'"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "no-store" in response["Cache-Control"]


def test_a_name_stays_a_name(db):
    file = store_file(name='..\\../a"\r\nX: ä.txt', content=b"a", content_type="text/plain", by=None)
    assert serve_file(file)["Content-Disposition"] == "attachment; filename*=utf-8''a%22X%3A%20%C3%A4.txt"


def change_one_byte(path):
    path.write_bytes(path.read_bytes().replace(b"1.4", b"1.5"))


@pytest.mark.parametrize("damage, told", [(change_one_byte, "has changed"), (Path.unlink, "is missing")])
def test_damage_is_told(world, attachment, damage, told):
    assert check_records() == (0, "")
    damage(Path(attachment.file.content.path))
    response = download(world, attachment)
    assert response.status_code == 409
    assert f"“certificate.pdf” {told}" in response.text
    status, faults = check_records()
    assert status == 1
    assert f"File {attachment.file.content.name}: “certificate.pdf” {told}" in faults
