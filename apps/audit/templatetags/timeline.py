from django import template

from apps.audit import timeline

register = template.Library()

register.filter(timeline.sentence)
register.filter(timeline.with_changes)
