"""Reports as a person gets them, through the pages."""

import io

from django.urls import reverse
from pypdf import PdfReader

from apps.jobs.models import Job, JobStatus
from apps.reports.tasks import make_report
from tests.world import client_of


def card_of(version):
    return reverse("reports:downloads", args=[version.pk])


def prepare(user, card, name, language="en"):
    client_of(user).post(f"{card}?language={language}", {"file": name})
    # Jobs leave on commit, which a test's transaction never reaches.
    for job in Job.objects.filter(task=make_report.name, status=JobStatus.QUEUED).order_by("created_at"):
        make_report(str(job.pk))


def fetch(user, card, name, language="en"):
    prepare(user, card, name, language)
    response = client_of(user).get(f"{card}{name}/?language={language}")
    assert response.status_code == 200
    return response.getvalue()


def pages_of(pdf):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
