"""What views share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from apps.core.errors import EditConflict, Refused

PAGE_SIZE = 50
LONGEST_SEARCH = 200
AnyForm = TypeVar("AnyForm", bound=BaseForm)


def posted(request: HttpRequest) -> dict[str, Any]:
    """The arguments that bind a form on POST and leave it blank otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: HttpRequest,
    form: AnyForm,
    save: Callable[[AnyForm], str],
    *,
    template: str = "core/form_page.html",
    **context: Any,
) -> HttpResponse:
    """Show `form`; once it is valid, `save` it and go to the address that `save` returns.

    The default template takes `title`, `intro`, `submit`, `cancel_url` and `layout` (the template to extend).
    """
    if form.is_bound and form.is_valid():
        try:
            return redirect(save(form))
        except Refused as refusal:
            show_refusal(form, refusal)
    return render(request, template, {"form": form, **context})


def show_refusal(form: BaseForm, refusal: Refused) -> None:
    form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)
    if isinstance(refusal, EditConflict) and "revision" in form.fields:
        # The user has now been told, so saving again is a decision.
        data = form.data.copy()  # type: ignore[attr-defined]
        data[form.add_prefix("revision")] = str(refusal.revision)
        form.data = data


def paginate(request: HttpRequest, rows: QuerySet[Any] | Sequence[Any], size: int = PAGE_SIZE) -> Page:
    if request.GET.get("page", "1") != "1":
        return Paginator(rows, size).get_page(request.GET["page"])
    # A short first page needs no count, which would run a search over the whole list a second time.
    first = list(rows[:size])
    return Page(first, 1, Paginator(rows if len(first) == size else first, size))


def search_text(request: HttpRequest) -> str:
    """What a list's search box holds. PostgreSQL refuses a null character."""
    return request.GET.get("q", "").replace("\0", "").strip()[:LONGEST_SEARCH]


def next_url(request: HttpRequest, default: str) -> str:
    """The page that the request asks to return to, if it is one of ours."""
    return own_url(request.POST.get("next") or request.GET.get("next") or "", default)


def own_url(url: str, default: str) -> str:
    """`url` if it is a page of this site, so that no link can send a user elsewhere."""
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else default


def with_next(url: str, end: str) -> str:
    """`url`, asked to lead on to `end` if there is one."""
    if not end:
        return url
    page, sign, anchor = url.partition("#")
    return f"{page}{'&' if '?' in page else '?'}{urlencode({'next': end})}{sign}{anchor}"
