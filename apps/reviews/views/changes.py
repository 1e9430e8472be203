from itertools import groupby

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from apps.accounts.current import SignedInRequest
from apps.assessments.access import for_parties, page_context
from apps.assessments.comparison import compare
from apps.assessments.models import Version


@for_parties
def changes(request: SignedInRequest, version: Version) -> HttpResponse:
    """Against the previous version that the reader may see, or against the earlier one in force."""
    visible = Version.objects.visible_to(request.user).filter(installation=version.installation_id)
    earlier = visible.filter(number__lt=version.number).brief()
    # What matters for a decided version is the one that was in force when it arrived.
    day = timezone.localdate(None if version.is_undecided else version.created_at)
    previous, in_force = earlier.first(), earlier.in_force_on(day)
    base = in_force if in_force and request.GET.get("against") == "in-force" else previous
    context = {**page_context(version), "previous": previous, "in_force": in_force, "base": base}
    if base:
        found = compare(visible.get(pk=base.pk).documents, version.documents)
        context.update(
            count=len(found),
            significant=sum(change.is_significant for change in found),
            groups=[list(group) for _, group in groupby(found, lambda change: (change.kind, change.key))],
        )
    return render(request, "reviews/changes.html", context)
