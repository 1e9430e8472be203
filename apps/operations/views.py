"""For load balancers and monitors. Anyone may ask, so the answers name no host, version or error."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from apps.jobs import broker
from apps.jobs.models import Job, JobStatus
from apps.operations.schema import is_migrated

logger = logging.getLogger(__name__)

LATE_AFTER = timedelta(minutes=5)
_was_migrated = False


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@require_safe
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    """Pages work without Redis and workers, so only the database takes a server out of service."""
    checks = _database_checks()
    if settings.REDIS_URL:
        checks["redis"] = "ok" if broker.is_reachable() else "down"
    if checks["database"] != "ok":
        return JsonResponse({"status": "unavailable", **checks}, status=503)
    return JsonResponse({"status": "ok" if set(checks.values()) == {"ok"} else "degraded", **checks})


def _database_checks() -> dict[str, str]:
    try:
        if not _has_been_migrated():
            return {"database": "needs migrating"}
        late = Job.objects.filter(status=JobStatus.QUEUED, created_at__lt=timezone.now() - LATE_AFTER)
        return {"database": "ok", "jobs": "late" if late.exists() else "ok"}
    except Error as error:
        logger.warning("The database does not answer: %r", error)
        return {"database": "down"}


def _has_been_migrated() -> bool:
    global _was_migrated
    if not _was_migrated:
        _was_migrated = is_migrated()
    return _was_migrated
