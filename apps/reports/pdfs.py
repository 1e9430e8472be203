"""The PDFs, in the active language. They read frozen documents only."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.assessments.frozen import Frozen
from apps.assessments.models import TAKES_EFFECT, Transition, Version
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.monitoring.models import YearlyCheck
from apps.reports.printing import print_html
from apps.reviews.models import Decision


def assessment_pdf(version: Version, steps: Sequence[Transition]) -> bytes:
    """The version as it stood after the last of `steps`."""
    step = steps[-1]
    return _print(
        "reports/assessment.html",
        _intact(version),
        standing=f"{version.title} · {step.get_status_display()}",
        made_at=step.created_at,
        steps=steps,
        decision=decision_at(version, step.status),
        effective_date=version.effective_date if step.status in TAKES_EFFECT else None,
    )


def draft_pdf(documents: Documents, calculated_at: datetime.datetime) -> bytes:
    return _print(
        "reports/assessment.html", documents, standing=_("Draft"), made_at=calculated_at, is_draft=True
    )


def letter_pdf(version: Version) -> bytes:
    return _print(
        "reports/letter.html",
        _intact(version),
        standing=f"{version.title} · {version.get_status_display()}",
        made_at=version.decision.created_at,
        decision=version.decision,
    )


def check_pdf(check: YearlyCheck) -> bytes:
    return _print(
        "reports/check.html", _intact(check), standing=check.title, made_at=check.created_at, check=check
    )


def decision_at(version: Version, status: str) -> Decision | None:
    return Decision.objects.filter(version=version, outcome=status).first()


def _intact(frozen: Frozen) -> Documents:
    if not frozen.is_intact:
        message = _("The stored documents no longer match their fingerprint. Tell the site’s administrator.")
        raise Refused(message)
    return frozen.documents


def _print(template: str, documents: Documents, **context: Any) -> bytes:
    return print_html(render_to_string(template, {"documents": replace(documents, files_url=""), **context}))
