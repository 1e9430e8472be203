import uuid

from django.db import models

from apps.core.models import DocumentField
from apps.installations.models.installation import Installation


class Memo(models.Model):
    """Something slow to work out from an installation's records. It can be thrown away at any time."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    installation = models.ForeignKey(Installation, models.CASCADE, related_name="+", db_index=False)
    topic = models.CharField(max_length=30)
    # The state of the records that `value` was worked out from.
    mark = models.CharField(max_length=64)
    value = DocumentField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["installation", "topic"], name="one_memo_per_topic")]

    def __str__(self) -> str:
        return self.topic
