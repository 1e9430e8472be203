from django import template

from apps.deliveries.models import EvidenceKind, class_choices

register = template.Library()


@register.filter
def evidence_kind(kind: str) -> str:
    return str(EvidenceKind(kind).label)


@register.filter
def accuracy_class(key: str) -> str:
    return dict(class_choices()).get(key, key)
