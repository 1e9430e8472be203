from apps.installations.models.attachment import Attachment
from apps.installations.models.installation import (
    Engagement,
    Installation,
    InstallationRecord,
    InstallationRecordQuerySet,
)
from apps.installations.models.memo import Memo
from apps.installations.models.stream import Gas, Stream, StreamClass

__all__ = [
    "Attachment",
    "Engagement",
    "Gas",
    "Installation",
    "InstallationRecord",
    "InstallationRecordQuerySet",
    "Memo",
    "Stream",
    "StreamClass",
]
