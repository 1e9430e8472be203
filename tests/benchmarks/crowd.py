"""Fifty people at once. The database, gunicorn, a worker and the people all share this machine."""

import http.client
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

from django.urls import reverse

from apps.jobs.models import Job, JobStatus
from tests.benchmarks import country, people, servers
from tests.benchmarks.figures import note, p95, report
from tests.benchmarks.visits import Visit

SECONDS = 120
THINKING_SECONDS = (1, 5)
CALCULATE = "operator: calculate"
DRAFT = "operator: draft"


def run():
    country.use("full")
    copies = people.spread("full", 50)
    operators = [people.operator(copy) for copy in copies[:34]]
    for person in operators:
        url = reverse("assessments:calculate", args=[person.installation_id])
        person.pages[CALCULATE] = Visit(url, parts=(DRAFT,), body="")
    officers, verifiers = map(people.officer, copies[34:44]), map(people.verifier, copies[44:49])
    crowd = [*operators, people.large_operator(), *officers, *verifiers]

    with servers.services("full") as site, servers.web(site) as port, servers.workers(site, 1):
        for person in crowd[::7]:
            for name in person.pages.keys() - {CALCULATE}:
                person.ask(port, person.pages[name])
        end = time.monotonic() + SECONDS
        with ThreadPoolExecutor(len(crowd)) as pool:
            sessions = pool.map(lambda numbered: list(_work(*numbered, port, end)), enumerate(crowd))
            answers = [answer for session in sessions for answer in session]
        time.sleep(3)  # for the last calculations
    jobs = Job.objects.filter(subject_id__in=[person.installation_id for person in operators])
    errors = [
        f"{name}: {status}" for name, status, _ in answers if status != (302 if name == CALCULATE else 200)
    ]
    errors += [f"calculation: {job.status}" for job in jobs.exclude(status=JobStatus.DONE)]
    times = [milliseconds for _, _, milliseconds in answers]
    note(
        f"{len(times)} requests in {SECONDS} s, {sum(name == CALCULATE for name, _, _ in answers)} of them "
        f"calculations; median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms"
    )
    for error in sorted(set(errors)):
        note(error)
    figure = f"{len(errors)} errors, p95 {p95(times):.0f} ms"
    report(
        f"{len(crowd)} people at once", figure, "no error, p95 under 500 ms", not errors and p95(times) < 500
    )


def _work(seed, person, port, end):
    """Thinks, opens one of the role's pages at random with its fragments, and again until the time is up."""
    dice = random.Random(seed)
    fragments = {part for visit in person.pages.values() for part in visit.parts} - {DRAFT}
    names = [name for name in person.pages if name not in fragments]
    while time.monotonic() + (pause := dice.uniform(*THINKING_SECONDS)) < end:
        time.sleep(pause)
        page = dice.choice(names)
        for name in (page, *person.pages[page].parts):
            start = time.perf_counter()
            try:
                yield name, *person.ask(port, person.pages[name])
            except (OSError, http.client.HTTPException) as error:
                yield name, repr(error), 1000 * (time.perf_counter() - start)
