from typing import Any

from django import template
from django.db import models

from apps.installations.forms import AttachmentForm

register = template.Library()


@register.inclusion_tag("installations/attachments.html", takes_context=True)
def attachments(context: template.Context, subject: models.Model, purpose: str = "") -> dict[str, Any]:
    """A record's evidence, with an upload form for editors. It must not stand inside another form."""
    installation = context["installation"]
    return {
        "request": context["request"],
        "installation": installation,
        "attachments": installation.attachments.of(subject, purpose),
        "form": AttachmentForm(
            initial={"subject": subject.pk, "purpose": purpose}, auto_id=f"attach-{subject.pk}-{purpose}-%s"
        ),
    }
