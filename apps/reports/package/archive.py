"""A ZIP archive with a seal, and limits on what is read from one."""

import hashlib
import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, cast

from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from apps.core.errors import Refused

MEGABYTE = 1024 * 1024
MOST_BYTES = 2000 * MEGABYTE
MOST_FILES = 20_000
LARGEST_DOCUMENT = 200 * MEGABYTE
LARGEST_DIRECTORY = 8 * MEGABYTE
HIGHEST_RATIO = 100
ALWAYS_UNPACKED = 20 * MEGABYTE

# The archive's comment ends with the hash of every byte before it, which covers ZIP's own headers too.
SEAL_LABEL = b"sha256:"
SEAL_LENGTH = 64
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError, ValueError)


class PackageError(Refused):
    """`faults` has one sentence for each thing that is wrong."""

    def __init__(self, *faults: str) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults


def too_large() -> PackageError:
    message = _("A package may hold %(size)s and %(files)s files at most.")
    return PackageError(message % {"size": filesizeformat(MOST_BYTES), "files": MOST_FILES})


@contextmanager
def sealed_archive(target: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    # Uncompressed: the bulk is PDFs and images, and no case can then be mistaken for a bomb.
    with zipfile.ZipFile(target, "w") as archive:
        archive.comment = SEAL_LABEL + b"0" * SEAL_LENGTH
        yield archive
    if target.tell() > MOST_BYTES or len(archive.filelist) > MOST_FILES:
        raise too_large()
    seal = _hash_before_seal(target)
    target.write(seal)
    target.seek(0)


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        size = file.seek(0, io.SEEK_END)
        if size > MOST_BYTES:
            raise too_large()
        try:
            self._zip = zipfile.ZipFile(cast(IO[bytes], _SmallReads(file)))
        except _ZIP_FAULTS:
            raise PackageError(_("This is not a ZIP archive, or it is damaged.")) from None
        entries = [entry for entry in self._zip.infolist() if entry.filename[-1:] != "/" or entry.file_size]
        self.sizes = {entry.filename: entry.file_size for entry in entries}
        unpacked = sum(entry.file_size for entry in entries)
        if len(entries) > MOST_FILES or unpacked > MOST_BYTES:
            raise too_large()
        if unpacked > max(ALWAYS_UNPACKED, HIGHEST_RATIO * size):
            raise PackageError(_("The archive unpacks to far more than any package does."))
        # The other methods unpack without bound in a single read.
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise PackageError(_("The archive is compressed in a way that packages do not use."))
        if len(self.sizes) < len(entries):
            raise PackageError(_("The archive holds two files of the same name."))

    def is_sealed(self) -> bool:
        return _hash_before_seal(self._file) == self._file.read(SEAL_LENGTH)

    def read(self, name: str) -> bytes:
        if self.sizes.get(name, 0) > LARGEST_DOCUMENT:
            message = _("%(file)s is larger than %(limit)s.")
            raise PackageError(message % {"file": name, "limit": filesizeformat(LARGEST_DOCUMENT)})
        return b"".join(self._chunks(name))

    def sha256(self, name: str) -> str:
        hashed = hashlib.sha256()
        for chunk in self._chunks(name):
            hashed.update(chunk)
        return hashed.hexdigest()

    def _chunks(self, name: str) -> Iterator[bytes]:
        if name not in self.sizes:
            raise PackageError(_("%(file)s is missing.") % {"file": name})
        try:
            with self._zip.open(name) as member:
                while chunk := member.read(MEGABYTE):
                    yield chunk
        except _ZIP_FAULTS:
            raise PackageError(_("%(file)s is damaged.") % {"file": name}) from None


class _SmallReads:
    """`zipfile` reads and parses the whole directory before its entries can be counted."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        if size > LARGEST_DIRECTORY:
            raise too_large()
        return self._file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


def _hash_before_seal(file: IO[bytes]) -> bytes:
    """Leaves the file at the start of the seal."""
    left = max(file.seek(0, io.SEEK_END) - SEAL_LENGTH, 0)
    file.seek(0)
    hashed = hashlib.sha256()
    while chunk := file.read(min(left, MEGABYTE)):
        hashed.update(chunk)
        left -= len(chunk)
    return hashed.hexdigest().encode()
