"""Reports as a person gets them, through the pages."""

import io

from django.test import TestCase
from django.urls import reverse
from pypdf import PdfReader

from tests.world import client_of


def card_of(version):
    return reverse("reports:downloads", args=[version.pk])


def prepare(user, card, name, language="en"):
    with TestCase.captureOnCommitCallbacks(execute=True):
        return client_of(user).post(f"{card}?language={language}", {"file": name})


def fetch(user, card, name, language="en"):
    prepare(user, card, name, language)
    response = client_of(user).get(f"{card}{name}/?language={language}")
    assert response.status_code == 200
    return response.getvalue()


def pages_of(pdf):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
