from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        raise OSError(f"The bucket failed: {error}") from error


class BucketStorage(S3Storage):
    def get_default_settings(self) -> dict[str, Any]:
        config = Config(
            connect_timeout=5,
            read_timeout=30,
            retries={"mode": "standard", "total_max_attempts": 2},
            # Many S3-compatible stores refuse the newer checksums, and our rows hold a SHA-256 anyway.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        return {**super().get_default_settings(), "client_config": config, "max_memory_size": 32 * 1024**2}

    @_as_os_errors()
    def _open(self, name: str, mode: str = "rb") -> File:
        file = super()._open(name, mode)
        # Fetches it here, where a failure is translated.
        file.seek(0)
        return file

    @_as_os_errors()
    def _save(self, name: str, content: File) -> str:
        return super()._save(name, content)

    @_as_os_errors()
    def exists(self, name: str) -> bool:
        return super().exists(name)

    @_as_os_errors()
    def listdir(self, path: str) -> tuple[list[str], list[str]]:
        return super().listdir(path)

    @_as_os_errors()
    def delete(self, name: str) -> None:
        super().delete(name)
