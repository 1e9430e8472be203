from collections.abc import Iterator

from apps.audit.checking import record_check
from apps.core.canonical import digest
from apps.monitoring.models import Notification, YearlyCheck


@record_check("Yearly checks and notifications")
def check_fingerprints() -> Iterator[str]:
    for pk in YearlyCheck.objects.values_list("pk", flat=True):
        try:
            check = YearlyCheck.objects.get(pk=pk)
            if not check.is_intact:
                yield f"Yearly check {check} ({pk}) does not match its fingerprint"
            elif not check.has_its_evidence():
                yield f"Yearly check {check} ({pk}): its evidence is not what was signed"
        except ValueError:
            yield f"Yearly check {pk} cannot be read"
    for pk in Notification.objects.values_list("pk", flat=True):
        try:
            notification = Notification.objects.get(pk=pk)
            if digest(notification.document) != notification.fingerprint:
                yield f"Notification {pk} does not match its fingerprint"
        except ValueError:
            yield f"Notification {pk} cannot be read"
