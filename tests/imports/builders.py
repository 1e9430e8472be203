from pathlib import Path

from django.test import TestCase

from apps.imports import actions

FILES = Path(__file__).parent / "files"


def sample(kind):
    return (FILES / f"{kind}.csv").read_bytes()


def checked(world, kind, content, answers=None, installation=None, name="file.csv"):
    """An upload whose preview is ready."""
    with TestCase.captureOnCommitCallbacks(execute=True):
        upload = actions.start_import(
            installation=installation or world.installation,
            kind=kind,
            name=name,
            content=content.encode() if isinstance(content, str) else content,
            answers=answers,
            by=world.editor,
        )
    upload.refresh_from_db()
    assert upload.job.is_done, upload.job.error
    return upload


def confirm(world, upload):
    with TestCase.captureOnCommitCallbacks(execute=True):
        actions.confirm_import(upload=upload, by=world.editor)
    upload.refresh_from_db()
    return upload


def imported(world, kind, content, *args, **kwargs):
    upload = checked(world, kind, content, *args, **kwargs)
    assert upload.preview["ready"], upload.preview
    assert confirm(world, upload).imported_at, (upload.job.error, upload.preview)
    return upload


def problems(upload):
    return [(problem["row"], problem["column"]) for problem in upload.preview["problems"]]
