from django import template

from apps.accounts.models import User

register = template.Library()


@register.simple_tag
def unread_notices(user: User) -> int:
    return user.notices.filter(read_at=None).count()
