from datetime import timedelta

from django.utils import timezone

from apps.api.models import Reply
from apps.jobs.running import periodic_task

REPLIES_KEPT = timedelta(days=7)


@periodic_task("api.forget_replies", every_seconds=3600)
def forget_replies() -> None:
    Reply.objects.filter(created_at__lt=timezone.now() - REPLIES_KEPT).delete()
