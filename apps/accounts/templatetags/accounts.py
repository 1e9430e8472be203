from django import template

from apps.accounts import current, mail
from apps.accounts.sign_in import oidc

register = template.Library()

register.simple_tag(current.active_memberships)
register.simple_tag(current.current_membership)
register.simple_tag(mail.reaches_mailboxes)
register.simple_tag(oidc.provider, name="oidc_provider")
