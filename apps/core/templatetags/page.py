"""Small parts of pages. Built in: no template needs to load them."""

from typing import Any

from django import template
from django.forms import BoundField
from django.urls import reverse
from django.utils.html import format_html

from apps.core.errors import Text
from apps.core.forms import Layout
from apps.core.glossary import GLOSSARY
from apps.core.pages import with_next
from apps.core.vocabulary import Status

register = template.Library()
register.filter(with_next)


@register.filter
def badge(status: Status) -> str:
    return format_html('<span class="badge {}">{}</span>', status.tone, status.label)


@register.simple_tag(takes_context=True)
def nav_link(
    context: template.Context, label: Text, route: str, *args: Any, exact: bool = False, also: str = ""
) -> str:
    """A menu item, current on its page, on those below it unless `exact`, and on those below `also`."""
    url = reverse(route, args=args)
    path = context["request"].path
    is_current = path == url or (not exact and path.startswith(url)) or bool(also and path.startswith(also))
    return format_html(
        '<li><a href="{}" aria-current="{}">{}</a></li>', url, "page" if is_current else "false", label
    )


@register.inclusion_tag("core/explain.html")
def explain(rulebook_id: str, *terms: str) -> dict[str, Any]:
    """A fold that explains these terms of the glossary, or all of them."""
    return {"rules": rulebook_id, "terms": [GLOSSARY[term] for term in terms or GLOSSARY]}


register.inclusion_tag("core/terms.html", name="glossary")(explain)


@register.filter
def condition(field: BoundField) -> str:
    return field.form.condition_of(field.name) if isinstance(field.form, Layout) else ""


@register.filter
def applies(field: BoundField) -> bool:
    return not isinstance(field.form, Layout) or field.form.applies(field.name)


@register.filter
def laid_out(form: Any) -> Any:
    return form.laid_out() if isinstance(form, Layout) else [("", form.visible_fields())]
