import contextlib
import os
from pathlib import Path

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class FolderStorage(FileSystemStorage):
    def _save(self, name: str, content: File) -> str:
        """The bytes reach the disk before the caller commits a row that points to them."""
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            path = Path(self.path(name))
            for written in (path, path.parent, path.parent.parent):
                _sync(written)
        except OSError:
            with contextlib.suppress(OSError):
                self.delete(name)
            raise
        return name


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
