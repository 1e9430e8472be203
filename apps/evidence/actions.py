import hashlib
import uuid
from pathlib import PureWindowsPath

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.errors import Refused
from apps.evidence.allowed import check_upload
from apps.evidence.models import StoredFile

LONGEST_STEM = 150


def store_upload(*, upload: UploadedFile, by: User) -> StoredFile:
    content_type = check_upload(upload)
    upload.seek(0)
    return store_file(name=upload.name or "", content=upload.read(), content_type=content_type, by=by)


def store_file(*, name: str, content: bytes, content_type: str, by: User | None) -> StoredFile:
    """The bytes are written first, so that no row ever points to a file that is not whole."""
    file_id = uuid.uuid4()
    path = save_bytes(f"{file_id.hex[:2]}/{file_id.hex}", ContentFile(content))
    return StoredFile.objects.create(
        id=file_id,
        name=_plain_name(name),
        content=path,
        content_type=content_type,
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        stored_by=by,
    )


def save_bytes(path: str, file: File) -> str:
    """Into the file storage, with no record. Returns the path that it got."""
    try:
        return default_storage.save(path, file)
    except OSError as error:
        raise Refused(_("The file could not be stored, so nothing was saved. Try again later.")) from error


def _plain_name(name: str) -> str:
    path = PureWindowsPath("".join(filter(str.isprintable, name)))
    return path.stem[:LONGEST_STEM] + path.suffix[:10] or "file"
