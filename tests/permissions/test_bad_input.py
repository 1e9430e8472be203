"""Careless input to every form and list: no server error, and nothing saved by a form that is refused.

It takes a sample of the pages. THOROUGH=1 takes all; THOROUGH=2 also tries each field and button alone.
"""

import logging
import os
from urllib.parse import urljoin

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from apps.audit.models import Event
from apps.jobs.models import Job, JobStatus
from config.celery import app
from tests.assessments.builders import in_force
from tests.deliveries.builders import add_delivery
from tests.instruments.builders import in_days
from tests.measurements.builders import example_7, example_8, set_emissions, stack
from tests.permissions.markup import Markup
from tests.permissions.matrix import installation
from tests.permissions.test_matrix import ROWS
from tests.world import client_of, pdf_upload

LEVEL = int(os.environ.get("THOROUGH") or 0)
THOROUGH = LEVEL > 1
ACTORS = ("admin", "authority_admin", "site_admin", "editor")
CONTROL_CHARACTERS = "a\x01\x0b\x1b\x7f\u202e\r\nb %(x)s {{x}} <b>"
BAD = {
    "text": ["a\0b", CONTROL_CHARACTERS, "Щ" * 199, "x" * 30_000],
    "number": ["1e308", "-1", "0", "1e-320", "9" * 25, "32768"],
    "date": ["0001-01-01", "9999-12-31", "2026-02-30"],
    "hidden": ["a\0b", "9" * 25],
    "choice": ["a\0b"],
}
QUERY_NAMES = (
    *("page", "q", "show", "sort", "order", "kind", "format", "year", "stream", "supplier", "installation"),
    *("id", "calibration", "pattern", "against", "language", "next", "gas", "type", "all"),
)
QUERY_VALUES = ("a\0b", "-1", "9" * 5000, "²", "9" * 12)
OWN_PAGES = [name for name in ROWS if ":" in name and not name.startswith("api:")]


def plausible(name, control):
    if control.kind == "file":
        return pdf_upload()
    if control.value or control.kind in ("hidden", "tick"):
        return control.value
    if control.kind == "choice":
        return next(iter(control.options), None)
    if control.kind == "date":
        return in_days(300 if any(word in name for word in ("due", "end", "until")) else 0).isoformat()
    return "new@example.org" if "email" in name else "2" if control.kind == "number" else "Example"


def bases_of(form):
    """As the page shows it, and with every blank filled in."""
    shown = {name: control.value for name, control in form.controls.items()}
    return shown, {name: plausible(name, control) for name, control in form.controls.items()}


def attempts(form, base):
    names = {kind: [name for name, control in form.controls.items() if control.kind == kind] for kind in BAD}
    yield dict.fromkeys(form.controls, "")
    for kind, values in BAD.items():
        for value in values if names[kind] else ():
            yield dict.fromkeys(names[kind], value)
    if THOROUGH:
        yield from form.buttons[:25]
        for kind, count in (("number", 4), ("date", 2), ("text", 2), ("hidden", 2)):
            yield from ({name: value} for name in names[kind][:14] for value in BAD[kind][:count])


class Visitor:
    def __init__(self, world, row, caplog):
        allowed = row.post or row.get
        self.client = client_of(getattr(world, next(actor for actor in ACTORS if actor in allowed)))
        self.client.raise_request_exception = False
        self.caplog, self.faults = caplog, {}

    def get(self, url, query=None):
        with transaction.atomic():
            response = self.client.get(url, query, follow=True)
            transaction.set_rollback(True)
        self._judge(f"GET {url} {query}")
        return response

    def post(self, url, data, changes, times=1):
        """Every write is undone afterwards. Says whether the form was accepted."""
        data = {name: value for name, value in (data | changes).items() if value is not None}
        label, statuses = f"POST {url} {changes!r:.200}", []
        with transaction.atomic():
            for _ in range(times):
                events = Event.objects.count()
                files = {name: pdf_upload() for name, value in data.items() if hasattr(value, "read")}
                response = self.client.post(url, data | files)
                statuses.append(response.status_code)
                if self._judge(label):
                    break
                is_refused = response.status_code >= 400 or b"errorlist" in response.getvalue()
                if is_refused and Event.objects.count() != events:
                    self.faults["half-saved"] = label
                if response.status_code == 302 and Event.objects.count() != events:
                    self._see_the_outcome(response.url, label)
            transaction.set_rollback(True)
        return statuses[0] == 302

    def _see_the_outcome(self, url, label):
        for job in Job.objects.filter(status=JobStatus.QUEUED):
            app.tasks[job.task](str(job.pk))
        self.client.get(url, follow=True)
        if THOROUGH and url.startswith("/installations/"):
            key = url.split("/")[2]
            for name in ("monitoring:agenda", "monitoring:calendar"):
                self.client.get(reverse(name))
            self.client.post(reverse("assessments:calculate", args=[key]))
            for job in Job.objects.filter(status=JobStatus.QUEUED):
                app.tasks[job.task](str(job.pk))
            for name in ("assessments:draft", "installations:history"):
                self.client.get(reverse(name, args=[key]))
        self._judge(f"after {label}")

    def _judge(self, label):
        crashes = [r for r in self.caplog.records if r.levelno >= logging.ERROR and r.exc_info]
        for record in crashes:
            frame = record.exc_info[2]
            places = []
            while frame:
                places.append(f"{frame.tb_frame.f_code.co_filename}:{frame.tb_lineno}")
                frame = frame.tb_next
            ours = [place.rpartition("/apps/")[2] for place in places if "/apps/" in place]
            self.faults.setdefault(f"{record.exc_info[1]!r:.150} at {ours[-2:]}", label[:300])
        self.caplog.clear()
        return bool(crashes)


def of(stream, **more):
    return {"installation_id": stream.installation_id, "stream_id": stream.pk, **more}


def with_factors(world):
    stream = example_7(world)
    factors = [{"id": "ncv", "value": 0.043}, {"id": "emission_factor", "value": 74.1}]
    set_emissions(world, stream, factors=factors)
    return of(stream)


def with_a_log(world):
    add_delivery(world, stream=example_7(world))
    return installation(world)


def year_of_example_7(world):
    example_7(world)
    in_force(world)
    return {**installation(world), "year": timezone.localdate().year}


def topic(code):
    def arguments(world):
        stream = stack(world) if code in ("equipment", "quality") else example_8(world)
        return of(stream, topic=code)

    return arguments


# Forms that show most of their fields only once there is something to edit.
FILLED = {
    "measurements:edit/balance": lambda world: of(example_7(world)),
    "measurements:edit/formula": lambda world: of(stack(world)),
    "measurements:emissions/factors": with_factors,
    "deliveries:add/log": with_a_log,
    "monitoring:new_check/stocks": year_of_example_7,
    **{
        f"statements:edit/{code}": topic(code)
        for code in ("partner", "supplier-quantity", "supplier-factors", "analyses", "equipment", "quality")
    },
}


SAMPLE = [
    *("accounts:organisation_add", "installations:edit", "installations:verifiers", "instruments:list"),
    *(
        "instruments:edit",
        "instruments:components",
        "calibrations:add",
        "deliveries:log",
        "deliveries:add/log",
    ),
    *("measurements:edit/balance", "statements:edit", "reviews:queue", "reviews:review"),
    "monitoring:new_check/stocks",
]


@pytest.mark.parametrize("page", [*OWN_PAGES, *FILLED] if LEVEL else SAMPLE)
def test_bad_input_is_refused_whole(page, world, caplog):
    name = page.partition("/")[0]
    row = ROWS[name]
    url = reverse(name, kwargs=FILLED.get(page, row.arguments)(world))
    visitor = Visitor(world, row, caplog)
    page = visitor.get(url) if row.get else None
    is_html = page is not None and page.get("Content-Type", "").startswith("text/html")
    forms = Markup(page.text[max(page.text.find("<main"), 0) :]).forms if is_html else []
    if row.get:
        names = {*QUERY_NAMES, *(name for form in forms if form.method == "get" for name in form.controls)}
        for value in QUERY_VALUES if THOROUGH else QUERY_VALUES[:2]:
            visitor.get(url, dict.fromkeys(names, value))
    if row.post:
        for value in BAD["hidden"]:
            visitor.post(
                url, {}, dict.fromkeys(("text", "note", "next", "basis", "revision", "do"), value), 2
            )
    for form in {form.action: form for form in forms if form.method == "post"}.values():
        target, button = urljoin(url, form.action), {"do": "save"}
        shown, filled = bases_of(form)
        is_accepted = visitor.post(target, filled | button, {}, times=2)
        base = filled if is_accepted or not visitor.post(target, shown | button, {}) else shown
        for changes in attempts(form, base) if form.controls else ():
            visitor.post(target, base | button, changes)
    assert not visitor.faults, "\n".join(f"{fault}\n    {label}" for fault, label in visitor.faults.items())
