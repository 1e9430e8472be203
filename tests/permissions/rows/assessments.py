from uuid import UUID

from apps.evidence.references import references_in
from tests.assessments.builders import frozen, ready_draft
from tests.permissions.matrix import EDITORS, OPERATOR, PARTIES, READERS, SIGNED_IN, Row, installation, stream


def version(world):
    return {"version_id": frozen(world).pk}


def finalised_version(world):
    world.installation.authority = None
    world.installation.save()
    return version(world)


def version_file(world):
    submitted = frozen(world)
    return {"version_id": submitted.pk, "file_id": submitted.files.first().file_id}


def with_version(world):
    frozen(world)
    return installation(world)


def with_draft(world):
    ready_draft(world)
    return installation(world)


def draft_file(world):
    reference = references_in(ready_draft(world).documents.dossier)[0]
    return {**installation(world), "file_id": UUID(reference["file"])}


ROWS = {
    "assessments:standings": Row(get=SIGNED_IN),
    "assessments:summary": Row(with_version, get=READERS),
    "assessments:draft": Row(with_draft, get=OPERATOR, post=EDITORS),
    "assessments:onward": Row(stream, get=EDITORS),
    "assessments:calculate": Row(installation, post=EDITORS),
    "assessments:draft_file": Row(draft_file, get=OPERATOR),
    "assessments:draft_fold": Row(with_draft, get=OPERATOR),
    "assessments:versions": Row(with_version, get=READERS),
    "assessments:version": Row(version, get=PARTIES),
    "assessments:version_fold": Row(version, get=PARTIES),
    "assessments:other_versions": Row(version, get=PARTIES),
    "assessments:version_file": Row(version_file, get=PARTIES),
    "assessments:recalculate": Row(version, get=PARTIES),
    "assessments:recall": Row(version, post=EDITORS, may_know=PARTIES),
    "assessments:record_approval": Row(finalised_version, get=EDITORS, post=EDITORS),
}
