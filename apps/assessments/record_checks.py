from collections.abc import Iterator

from apps.assessments.models import Version
from apps.audit.checking import record_check
from apps.audit.models import Event
from apps.core.canonical import Document


@record_check("Frozen versions")
def check_versions() -> Iterator[str]:
    """Each against its fingerprint, and against what its installation's history says of it."""
    for version in Version.objects.order_by().iterator(chunk_size=100):
        place = f"{version} ({version.pk})"
        if not version.is_intact:
            yield f"{place}: its documents do not match its fingerprint"
            continue
        if not version.has_its_evidence():
            yield f"{place}: its evidence is not what was frozen"
        steps = Event.objects.filter(subject_id=str(version.pk), verb__startswith="version.").order_by(
            "position"
        )
        told: Document = next((event.after for event in steps.reverse() if "fingerprint" in event.after), {})
        stored = (
            version.fingerprint,
            version.status,
            version.effective_date and version.effective_date.isoformat(),
        )
        if stored != (told.get("fingerprint"), told.get("status"), told.get("effective_date")):
            yield f"{place}: its fingerprint, status or date of effect is not what the history records"
