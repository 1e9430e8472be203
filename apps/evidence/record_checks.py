from collections.abc import Iterator

from apps.audit.checking import record_check
from apps.evidence.models import DamagedFile, StoredFile


@record_check("Stored files")
def check_files() -> Iterator[str]:
    for file in StoredFile.objects.order_by("created_at").iterator():
        try:
            file.read()
        except DamagedFile as damage:
            yield f"File {file.content.name}: {damage.message}"
