import hashlib
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone

from apps.assessments import actions
from apps.assessments.draft import Draft
from apps.assessments.models import Transition, Version, VersionFile, VersionStatus, periods_in_force
from apps.assessments.recalculation import recalculate
from apps.assessments.record_checks import check_versions
from apps.assessments.transitions import move
from apps.calculation import ENGINE_VERSION
from apps.core.errors import Refused
from apps.core.guards import remove_guards
from apps.installations import actions as installations
from tests.assessments.builders import calculated, frozen, in_force, ready_draft
from tests.measurements.builders import example_7, one_meter
from tests.statements.builders import justify
from tests.world import client_of, pdf_upload


def submit(world, **options):
    return actions.freeze(installation=world.installation, by=world.editor, **options)


def test_submission_freezes_case_result_engine_and_evidence(world):
    example_7(world)
    version = Version.objects.get(pk=frozen(world).pk)
    assert (version.status, version.authority, version.engine_version) == (
        "submitted",
        world.authority,
        ENGINE_VERSION,
    )
    assert version.documents.fingerprint == version.fingerprint
    assert round(version.documents.stream_figures["gasoil"]["uncertainty_pct"], 3) == 3.007
    assert version.files.count() == 3
    for pinned in version.files.all():
        assert hashlib.sha256(pinned.file.read()).hexdigest() in str(version.dossier)


def test_a_version_reads_the_same_whatever_happens_to_the_records(world):
    stream = one_meter(world)
    version = frozen(world)
    stream.name = "Renamed in the draft"
    installations.save_stream(stream=stream, by=world.editor)
    world.installation.name = "Renamed in the draft"
    installations.change_installation(installation=world.installation, by=world.editor)
    for attachment in world.installation.attachments.all():
        installations.withdraw_attachment(attachment=attachment, by=world.editor)

    officer = client_of(world.officer)
    page = officer.get(version.get_absolute_url()).text
    assert "Boiler gas" in page and "Renamed" not in page
    file = version.files.first().file
    assert officer.get(f"{version.documents.files_url}{file.pk}/").getvalue() == file.read()


def test_the_authority_reads_only_the_files_that_were_submitted(world):
    version = frozen(world)
    later = world.attach(world.installation)
    assert client_of(world.officer).get(f"{version.documents.files_url}{later.file_id}/").status_code == 404


def test_a_missed_tier_needs_a_justification(world):
    stream = one_meter(world, pct=6)
    calculated(world)
    with pytest.raises(Refused, match="Boiler gas"):
        submit(world)
    justify(stream, world.editor)
    calculated(world)
    assert submit(world).documents.stream_figures[stream.key]["verdict"] == "needs-justification"


def test_a_stale_result_is_not_submitted(world):
    ready_draft(world)
    world.attach(world.installation)
    with pytest.raises(Refused, match="out of date"):
        submit(world)
    assert not Version.objects.exists()


def test_only_the_result_that_was_seen_is_submitted(world):
    seen = ready_draft(world).job.pk
    calculated(world, by=world.admin)
    with pytest.raises(Refused, match="has changed since you opened"):
        submit(world, calculation_id=seen)


def test_a_second_version_waits_for_the_first(world):
    first = frozen(world)
    calculated(world)
    with pytest.raises(Refused, match="awaits the authority"):
        submit(world)
    actions.recall(version=first, by=world.editor)
    assert submit(world).number == 2


def test_a_viewer_cannot_submit(world):
    ready_draft(world)
    with pytest.raises(PermissionDenied):
        actions.freeze(installation=world.installation, by=world.viewer)


def test_an_installation_that_must_submit_cannot_finalise(world):
    ready_draft(world)
    with pytest.raises(Refused):
        submit(world, way=VersionStatus.FINALISED)


@pytest.mark.parametrize("fields", [{"authority": None}, {"average_emissions_t": 9_000}])
def test_finalising_and_recording_an_approval_given_elsewhere(world, fields):
    installation = world.add_installation("On its own", **fields)
    version = frozen(world, installation)
    assert version.status == "finalised"
    assert client_of(world.officer).get(version.get_absolute_url()).status_code == 404

    today, editor = timezone.localdate(), client_of(world.editor)
    answers = {"decision_date": today, "effective_date": today, "letter": pdf_upload("letter.pdf")}
    page = editor.post(reverse("assessments:record_approval", args=[version.pk]), answers, follow=True).text
    assert "operator’s record" in page and "letter.pdf" in page
    assert installation.versions.in_force_on(today) == version
    assert installation.versions.in_force_on(today - timedelta(1)) is None


def test_a_new_authority_does_not_inherit_old_versions(world):
    version = in_force(world)
    world.installation.authority = world.foreign_authority
    installations.change_installation(installation=world.installation, by=world.editor)
    assert list(Version.objects.visible_to(world.officer)) == [version]
    assert not Version.objects.visible_to(world.foreign_officer)


def test_a_decided_version_moves_no_further(world):
    with pytest.raises(Refused, match="Approved"):
        move(version=in_force(world), to=VersionStatus.RETURNED, by=world.officer)


def test_which_version_was_in_force(world):
    starts = [date(2025, 1, 1), date(2026, 9, 1), date(2026, 3, 1)]
    first, _, third = (in_force(world, effective_date=start) for start in starts)
    versions = world.installation.versions
    assert versions.in_force_on(date(2026, 2, 28)) == first
    assert versions.in_force_on(date(2026, 10, 1)) == third
    assert periods_in_force(versions.all()) == {1: (starts[0], date(2026, 2, 28)), 3: (starts[2], None)}


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: Version.objects.update(result={}),
        lambda: Version.objects.update(fingerprint="0"),
        lambda: Transition.objects.update(note="x"),
        lambda: VersionFile.objects.all().delete(),
        lambda: Version.objects.all()._raw_delete("default"),
    ],
)
def test_the_database_refuses_to_change_a_version(world, tamper):
    frozen(world)
    with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
        tamper()


def test_recalculation_agrees_and_can_disagree(world):
    version = frozen(world)
    page = client_of(world.verifier).get(reverse("assessments:recalculate", args=[version.pk])).text
    assert "The result agrees" in page and ENGINE_VERSION in page

    version.result["source_streams"][0]["uncertainty_pct"] = 0.9
    (difference,) = recalculate(version.case, version.result).differences
    assert (difference.path, difference.now) == ("source_streams[0].uncertainty_pct", pytest.approx(1))


def test_standings_show_nothing_of_a_foreign_installation(world):
    frozen(world)
    url = f"{reverse('assessments:standings')}?id={world.installation.pk}"
    assert "Submitted" in client_of(world.viewer).get(url).text
    assert client_of(world.foreign_admin).get(url).text.strip() == ""


def test_the_draft_knows_when_nothing_has_changed(world):
    frozen(world)
    assert Draft(world.installation).is_unchanged
    world.attach(world.installation)
    assert not Draft(world.installation).is_unchanged


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"result": {}}, "do not match"),
        ({"effective_date": date(2020, 1, 1)}, "not what the history records"),
    ],
)
def test_a_version_changed_behind_the_guards_is_found(world, change, fault):
    in_force(world)
    assert list(check_versions()) == []
    remove_guards()
    Version.objects.update(**change)
    (found,) = check_versions()
    assert fault in found


def test_only_a_version_with_no_significant_change_can_be_notified(world):
    in_force(world)
    world.attach(world.installation)
    assert VersionStatus.NOTIFIED in calculated(world).ways
    one_meter(world, name="New fuel")
    calculated(world)
    with pytest.raises(Refused, match="cannot be sent in that way"):
        submit(world, way=VersionStatus.NOTIFIED)
