import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import paginate
from apps.notices import actions


def notice_list(request: SignedInRequest) -> HttpResponse:
    notices = request.user.notices.order_by("-created_at")
    context = {"page": paginate(request, notices), "has_unread": notices.filter(read_at=None).exists()}
    return render(request, "notices/list.html", context)


def open_notice(request: SignedInRequest, notice_id: uuid.UUID) -> HttpResponse:
    notice = get_object_or_404(request.user.notices, pk=notice_id)
    actions.mark_read(by=request.user, notice=notice)
    return redirect(notice.url)


@require_POST
def read_all(request: SignedInRequest) -> HttpResponse:
    actions.mark_read(by=request.user)
    return redirect("notices:list")
