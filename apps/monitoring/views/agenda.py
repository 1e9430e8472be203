from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest, current_membership
from apps.accounts.models import Kind, Organisation, Role
from apps.core.exports import download, table_response
from apps.core.pages import paginate
from apps.monitoring.agenda import SOON_DAYS, agenda_of, due_of
from apps.monitoring.ics import calendar_of

ON_HOME_PAGE = 10


def _only_reads(request: SignedInRequest) -> bool:
    membership = current_membership(request)
    return membership is None or membership.role == Role.VIEWER


def _operator(request: SignedInRequest) -> Organisation:
    membership = current_membership(request)
    if membership is None or membership.organisation.kind != Kind.OPERATOR:
        raise Http404
    return membership.organisation


def due(request: SignedInRequest) -> HttpResponse:
    entries = due_of(_operator(request))
    context = {"entries": entries[:ON_HOME_PAGE], "more": len(entries[ON_HOME_PAGE:]), "days": SOON_DAYS}
    context["only_reads"] = _only_reads(request)
    return render(request, "monitoring/due.html", context)


def agenda(request: SignedInRequest) -> HttpResponse:
    entries = agenda_of(_operator(request))
    if "format" in request.GET:
        header = [_("Installation"), _("To do"), _("Name"), _("Date"), _("Status")]
        rows = (
            [
                e.installation.name,
                ": ".join(map(str, filter(None, (e.item.label, e.item.detail)))),
                e.item.subject,
                e.item.date,
                e.standing.label,
            ]
            for e in entries
        )
        return table_response("due-dates", header, rows, request.GET["format"])
    return render(
        request,
        "monitoring/agenda.html",
        {"page": paginate(request, entries), "only_reads": _only_reads(request)},
    )


def calendar(request: SignedInRequest) -> HttpResponse:
    content = calendar_of(agenda_of(_operator(request)))
    return download("tierproof.ics", content, "text/calendar; charset=utf-8")
