import time
from typing import Any

from django.conf import settings
from django.db.models import Case, F, Q, When
from django.db.models.functions import Greatest
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from apps.api.models import Usage


class PersonThrottle(BaseThrottle):
    """One statement checks and counts, so that requests at the same moment cannot slip past each other."""

    def allow_request(self, request: Request, view: Any) -> bool:
        minute = int(time.time() // 60)
        is_new = Q(minute__lt=minute)
        has_room = is_new | Q(requests__lt=settings.API_REQUESTS_PER_MINUTE)
        counted = Usage.objects.filter(has_room, user=request.user).update(
            requests=Case(When(is_new, then=1), default=F("requests") + 1), minute=Greatest("minute", minute)
        )
        return bool(counted)

    def wait(self) -> float:
        return 60 - time.time() % 60
