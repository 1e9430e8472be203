from django import template

from apps.assessments.models import VersionStatus
from apps.monitoring import letters
from apps.monitoring.outcomes import OUTCOMES

register = template.Library()

register.filter("outcome", lambda code: OUTCOMES[code])
register.filter("stage", lambda code: letters.STAGES[code])
register.filter("version_status", lambda code: VersionStatus(code).label)
register.filter("working", letters.working)
register.filter("lapse_text", letters.lapse_text)
register.filter("paragraphs", letters.paragraphs)
