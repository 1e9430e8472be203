from typing import Any

from django import template

from apps.installations.models import Stream
from apps.measurements.models import Measurement
from apps.measurements.patterns import patterns_for_log

register = template.Library()


@register.inclusion_tag("measurements/log_patterns.html")
def log_patterns(stream: Stream) -> dict[str, Any]:
    """The way from a stream's logged deliveries to its quantity."""
    measurement = Measurement.objects.filter(stream=stream).first()
    return {"stream": stream, "measurement": measurement, "patterns": patterns_for_log()}
