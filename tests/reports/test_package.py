import hashlib
import io
import json
import os
import random
import subprocess
import sys
import zipfile

import pytest
from django.conf import settings
from django.utils import timezone

from apps.assessments.actions import record_approval
from apps.core.canonical import digest
from apps.evidence.references import references_in
from apps.reports.names import numbered_name
from apps.reports.package import PackageError, archive, read_package, verify_package
from apps.reviews.models import Review
from tests.assessments.builders import frozen
from tests.measurements.builders import one_meter
from tests.reports.builders import card_of, fetch, pages_of, prepare
from tests.reviews.builders import approve
from tests.world import client_of, pdf_upload


@pytest.fixture
def version(world):
    stream = one_meter(world)
    world.attach(stream, name="Certificate.pdf")
    world.attach(world.installation, name="certificate.pdf")
    return frozen(world)


@pytest.fixture
def package(world, version):
    return fetch(world.verifier, card_of(version), "package")


def unpack(content):
    with zipfile.ZipFile(io.BytesIO(content)) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def pack(files, method=zipfile.ZIP_STORED):
    content = io.BytesIO()
    with archive.sealed_archive(content) as zipped:
        for name, data in files.items():
            zipped.writestr(name, data, method)
    return content.getvalue()


def forged(package, name, change, *, new_fingerprint=False):
    """With one file changed, and the manifest and the seal made to fit."""
    files = unpack(package)
    if name.endswith(".json"):
        document = json.loads(files[name])
        change(document)
        files[name] = json.dumps(document).encode()
    else:
        files[name] = change(files[name])
    manifest = json.loads(files["manifest.json"])
    manifest["files"][name] = hashlib.sha256(files[name]).hexdigest()
    if new_fingerprint:
        parts = ("case", "result", "dossier")
        manifest["fingerprint"] = digest({part: json.loads(files[f"{part}.json"]) for part in parts})
    return pack({**files, "manifest.json": json.dumps(manifest)})


def faults_of(content):
    with pytest.raises(PackageError) as refusal:
        verify_package(content)
    return refusal.value.message


def test_it_holds_the_frozen_documents_and_every_certificate(world, version, package):
    read, files = verify_package(package), unpack(package)
    assert (read.documents.case, read.documents.result) == (version.case, version.result)
    stored = {str(pin.file_id): pin.file.read() for pin in version.files.all()}
    assert len(stored) >= 3
    assert {ref["file"]: read.evidence(ref) for ref in references_in(version.dossier)} == stored
    assert any(name.endswith("-Boiler-gas-Certificate.pdf") for name in files)
    assert len({name.casefold() for name in files}) == len(files)
    assert files["assessment.pdf"] == fetch(world.officer, card_of(version), "report")
    assert version.fingerprint in files["README.txt"].decode()


def test_a_decided_version_comes_with_its_letter(world, version):
    assert client_of(world.viewer).get(f"{card_of(version)}letter/").status_code == 404
    approve(Review.objects.get(version=version), world.officer, conditions="Calibrate the meter every year.")
    content = fetch(world.viewer, card_of(version), "package")
    assert verify_package(content).manifest.status == "approved"
    for name in ("assessment.pdf", "decision.pdf"):
        assert "Calibrate the meter every year." in "".join(pages_of(unpack(content)[name]))


def test_an_approval_given_elsewhere_comes_with_its_letter(world):
    installation = world.add_installation("Example dairy", authority=None)
    one_meter(world, installation)
    version, today = frozen(world, installation), timezone.localdate()
    letter = pdf_upload("letter.pdf")
    record_approval(
        version=version, by=world.editor, decision_date=today, effective_date=today, letter=letter
    )
    content = fetch(world.viewer, card_of(version), "package")
    assert verify_package(content).manifest.status == "recorded"
    assert pdf_upload("letter.pdf").read() in unpack(content).values()


def test_an_authority_never_gets_the_operators_history(world, version, package):
    whole = verify_package(package).history()
    assert [event["position"] for event in whole] == list(range(1, len(whole) + 1))
    assert "added" in {event["verb"] for event in whole}

    url = f"{card_of(version)}package/?whole_history=True"
    assert client_of(world.officer).get(url).status_code == 302
    theirs = verify_package(fetch(world.officer, card_of(version), "package"))
    assert [event["verb"] for event in theirs.history()] == ["version.submitted"]
    assert fetch(world.viewer, card_of(version), "package") == package


def test_one_changed_byte_anywhere_is_detected(package):
    with zipfile.ZipFile(io.BytesIO(package)) as zipped:
        headers = [entry.header_offset + step for entry in zipped.infolist() for step in range(45)]
        directory = range(zipped.start_dir, len(package))
    chance = random.Random(0)
    for place in (*headers, *directory, *chance.sample(range(len(package)), 200)):
        changed = bytearray(package)
        changed[place] ^= chance.randrange(1, 256)
        assert faults_of(bytes(changed))


def test_missing_added_and_changed_files_are_named(package):
    files = unpack(package)
    del files["workbook.xlsx"]
    assert faults_of(pack({**files, "extra.txt": b"", "README.txt": b"other"})).splitlines() == [
        "README.txt does not match its hash in the manifest.",
        "extra.txt is not in the manifest.",
        "workbook.xlsx is missing.",
    ]


def test_a_manifest_made_to_fit_hides_nothing(package):
    def flatter(result):
        result["source_streams"][0]["uncertainty_pct"] = 0.5

    certificate = next(name for name in unpack(package) if name.startswith("evidence/"))
    assert "not the file that was frozen" in faults_of(forged(package, certificate, lambda old: old + b"x"))
    assert "do not match the fingerprint" in faults_of(forged(package, "result.json", flatter))
    thorough = faults_of(forged(package, "result.json", flatter, new_fingerprint=True))
    assert "source_streams[0].uncertainty_pct was frozen as 0.5" in thorough
    assert "another fingerprint" in thorough
    for change, fault in (
        (lambda events: events[1].update(verb="removed"), "Event 2 of the history does not match"),
        (lambda events: events.pop(1), "broken before event 3"),
        (lambda events: events.pop(), "does not lead from the freeze"),
        (lambda events: events.append(None), "history.json is damaged"),
    ):
        assert fault in faults_of(forged(package, "history.json", change))


def test_a_package_that_was_packed_again_can_be_read_but_is_not_verified(package, version):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.mkdir("evidence")
        for name, data in unpack(package).items():
            zipped.writestr(name, data)
    assert read_package(content).documents.fingerprint == version.fingerprint
    assert "seal is broken" in faults_of(content)


def test_a_damaged_certificate_is_not_packed(world, version):
    with version.files.first().file.content.open("ab") as file:
        file.write(b"x")
    prepare(world.verifier, card_of(version), "package")
    assert "has changed since it was stored" in client_of(world.verifier).get(card_of(version)).text


def test_what_is_no_package_is_refused(tmp_path, monkeypatch):
    assert "not a ZIP archive" in faults_of(b"")
    assert faults_of(pack({"a": b""})) == "manifest.json is missing."
    assert "later release" in faults_of(pack({"manifest.json": b'{"format": 2}'}))
    assert "unpacks to far more" in faults_of(pack({"case.json": bytes(30_000_000)}, zipfile.ZIP_DEFLATED))
    assert "compressed in a way" in faults_of(pack({"case.json": b"{}"}, zipfile.ZIP_BZIP2))
    with (tmp_path / "sparse.zip").open("w+b") as huge:
        huge.truncate(archive.MOST_BYTES + 1)
        assert "at most" in faults_of(huge)
    crowded = pack({str(number): b"" for number in range(3000)})
    for limit, value in (("MOST_FILES", 2999), ("LARGEST_DIRECTORY", 100_000)):
        with monkeypatch.context() as patch:
            patch.setattr(archive, limit, value)
            assert "at most" in faults_of(crowded)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("../../a b.PDF", "007-a-b.PDF"),
        ("..\\..\\con.pdf", "007-con.pdf"),
        ("Свідоцтво №1.pdf", "007-Свідоцтво-No1.pdf"),
        ('\u202e"\r\n.png', "007-file.png"),
        ("x" * 200, f"007-{'x' * 50}.bin"),
    ],
)
def test_names_are_safe_to_unpack(name, expected):
    assert numbered_name(7, name) == expected


def test_the_command_needs_no_database(package, version, tmp_path):
    def run(content):
        (tmp_path / "package.zip").write_bytes(content)
        return subprocess.run(
            [sys.executable, settings.BASE_DIR / "manage.py", "verify_package", tmp_path / "package.zip"],
            env={
                **os.environ,
                "DJANGO_SETTINGS_MODULE": "config.settings",
                "DATA_DIR": str(tmp_path),
                "DATABASE_URL": f"sqlite:///{tmp_path}/no/such/database",
            },
            capture_output=True,
            text=True,
        )

    intact, changed = run(package), run(package.replace(b"Evidence package", b"Evidence Package"))
    assert (intact.returncode, intact.stderr) == (0, "")
    assert version.fingerprint in intact.stdout
    assert (changed.returncode, changed.stdout, changed.stderr) == (2, "", "README.txt is damaged.\n")
