import datetime
import hashlib
import json
import zipfile
from collections.abc import Mapping, Sequence
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.template.loader import render_to_string

from apps.assessments.models import Transition, Version
from apps.assessments.templatetags.frozen_assessments import evidence
from apps.audit.models import Event
from apps.core.canonical import Document
from apps.evidence.models import StoredFile
from apps.reports.languages import default_language
from apps.reports.names import numbered_name
from apps.reports.package import manifest as names
from apps.reports.package.archive import MOST_BYTES, sealed_archive, too_large
from apps.reports.package.manifest import Manifest
from apps.reports.workbook import write_workbook


def readable_json(document: Any) -> bytes:
    text = json.dumps(document, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1, allow_nan=False)
    return f"{text}\n".encode()


def write_package(
    target: IO[bytes],
    version: Version,
    steps: Sequence[Transition],
    pdfs: Mapping[str, bytes],
    *,
    whole_history: bool,
) -> None:
    """The version as it stood after the last of `steps`."""
    step = steps[-1]
    pinned = (pin.file for pin in version.files.select_related("file"))
    files = sorted({*pinned, *(step.letter for step in steps if step.letter)}, key=_by_name)
    if sum(file.size for file in files) > MOST_BYTES:
        raise too_large()
    subjects = {reference["file"]: reference["subject"] for reference in evidence(version.documents)}
    paths = {
        file: f"evidence/{numbered_name(number, file.name, subjects.get(str(file.pk), ''))}"
        for number, file in enumerate(files, 1)
    }
    context = {"version": version, "step": step, "whole_history": whole_history, "pdfs": pdfs}
    hashes = {}
    with sealed_archive(target) as archive:

        def add(path: str, content: bytes) -> None:
            entry = zipfile.ZipInfo(path, step.created_at.astimezone(datetime.UTC).timetuple()[:6])
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content)
            hashes[path] = hashlib.sha256(content).hexdigest()

        add(names.README, render_to_string("reports/package_readme.txt", context).encode())
        for path, content in pdfs.items():
            add(path, content)
        add(names.WORKBOOK, write_workbook(version.documents))
        add(names.CASE, readable_json(version.case))
        add(names.RESULT, readable_json(version.result))
        add(names.DOSSIER, readable_json(version.dossier))
        add(names.HISTORY, readable_json(_history(version, steps, whole_history)))
        for file, path in paths.items():
            add(path, file.read())
        manifest = Manifest(
            format=1,
            version_id=str(version.pk),
            status=step.status,
            language=default_language(),
            fingerprint=version.fingerprint,
            history="installation" if whole_history else "version",
            evidence={str(file.pk): path for file, path in paths.items()},
            files=hashes,
        )
        add(names.MANIFEST, readable_json(manifest.model_dump()))


def _by_name(file: StoredFile) -> tuple[str, str]:
    return file.name.casefold(), str(file.pk)


def _history(version: Version, steps: Sequence[Transition], whole: bool) -> list[Document]:
    chain = Event.objects.filter(chain=version.installation_id).order_by("position")
    verbs = [f"version.{step.status}" for step in steps]
    own = list(chain.filter(subject_id=str(version.pk), verb__in=verbs))
    events = chain.filter(position__lte=own[-1].position) if whole else own
    return [{**event.hashed_content(), "hash": event.hash} for event in events]
