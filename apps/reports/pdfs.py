"""The PDFs, in the active language. They read frozen documents only."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.assessments.models import TAKES_EFFECT, Transition, Version
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.reports.printing import print_template
from apps.reviews.models import Decision


def assessment_pdf(version: Version, steps: Sequence[Transition]) -> bytes:
    """The version as it stood after the last of `steps`."""
    step = steps[-1]
    if version.documents.fingerprint != version.fingerprint:
        raise Refused(
            _("The stored documents no longer match their fingerprint. Tell the site’s administrator.")
        )
    context = {
        "documents": replace(version.documents, files_url=""),
        "fingerprint": version.fingerprint,
        "standing": f"{version.title} · {step.get_status_display()}",
        "version": version,
        "steps": steps,
        "decision": decision_at(version, step.status),
        "effective_date": version.effective_date if step.status in TAKES_EFFECT else None,
        "made_at": step.created_at,
    }
    return print_template("reports/assessment.html", context)


def draft_pdf(documents: Documents, calculated_at: datetime.datetime) -> bytes:
    context = {
        "documents": replace(documents, files_url=""),
        "fingerprint": documents.fingerprint,
        "standing": _("Draft"),
        "is_draft": True,
        "made_at": calculated_at,
    }
    return print_template("reports/assessment.html", context)


def letter_pdf(version: Version) -> bytes:
    context = {
        "documents": version.documents,
        "fingerprint": version.fingerprint,
        "standing": f"{version.title} · {version.get_status_display()}",
        "decision": version.decision,
        "made_at": version.decision.created_at,
    }
    return print_template("reports/letter.html", context)


def decision_at(version: Version, status: str) -> Decision | None:
    return Decision.objects.filter(version=version, outcome=status).first()
