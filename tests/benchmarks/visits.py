"""The requests that each role's pages make, for the benchmarks and for the test of query counts."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse

from apps.assessments.draft import Draft
from apps.core.pages import PAGE_SIZE
from apps.installations.models import Installation
from apps.measurements.forms.quantity import data_of

LIVE_RESULT = "operator: live result"


@dataclass(frozen=True)
class Visit:
    """`parts` are the names of what the page goes on to load with htmx. With a `body` it is a POST."""

    url: str
    parts: tuple[str, ...] = ()
    body: str | None = None


def _to(route, *records, parts=(), **query):
    url = reverse(route, args=[record.pk for record in records])
    return Visit(f"{url}?{urlencode(query, doseq=True)}" if query else url, parts)


def _named(role, visits):
    return {
        f"{role}: {name}": Visit(visit.url, tuple(f"{role}: {part}" for part in visit.parts), visit.body)
        for name, visit in visits.items()
    }


def _home(user, *more_parts):
    listed = Installation.objects.visible_to(user).values_list("pk", flat=True)[:PAGE_SIZE]
    return {
        "home": _to("installations:list", parts=("home, standings", *more_parts)),
        "home, standings": _to("assessments:standings", id=list(listed)),
        "search": _to("installations:list", q="boiler"),
    }


def _operators_home(user):
    return {
        **_home(user, "home, due soon"),
        "home, due soon": _to("monitoring:due"),
        "all that is due": _to("monitoring:agenda"),
    }


def _version(version):
    return {
        "version": _to("assessments:version", version, parts=("version, downloads",)),
        "version, downloads": _to("reports:downloads", version),
        # The one with the most calibrations.
        "version, an instrument": _to("assessments:version_fold", version, section="instrument-ft-1"),
        "version, evidence": _to("assessments:version_fold", version, section="evidence"),
    }


def _installation(installation):
    return {
        "installation": _to("installations:detail", installation, parts=("installation, summary",)),
        "installation, summary": _to("assessments:summary", installation),
        "instruments": _to("instruments:list", installation),
        **_version(installation.versions.brief().first()),
    }


def of_operator(user, installation):
    gasoil = installation.streams.get(name="Gasoil")
    entries = data_of(gasoil.measurement, gasoil.measurement)
    entries["lines-deliveries-amount"] = "26 000"
    preview = _to("measurements:preview", installation, gasoil).url
    job = Draft(installation).job
    visits = {
        **_operators_home(user),
        **_installation(installation),
        "streams": _to("installations:streams", installation),
        "instrument": _to("instruments:detail", installation, installation.instruments.get(tag="FT-1")),
        "calibrations": _to("calibrations:list", installation),
        "deliveries": _to("deliveries:log", installation),
        "history": _to("installations:history", installation),
        "versions": _to("assessments:versions", installation),
        "draft": _to("assessments:draft", installation, parts=("draft, downloads",)),
        "draft, downloads": _to("reports:draft_downloads", installation),
        "draft, a stream": _to(
            "assessments:draft_fold", installation, section="stream-gasoil", calculation=job.pk
        ),
        "measurement form": _to("measurements:edit", installation, gasoil),
        "live result": Visit(preview, body=entries.urlencode()),
    }
    return _named("operator", visits)


def of_large_operator(user):
    return _named("large operator", _operators_home(user))


def of_verifier(user, installation):
    return _named("verifier", {**_home(user), **_installation(installation)})


def of_officer(undecided_version, another):
    sought = undecided_version.permit_number
    visits = {
        "queue": _to("reviews:queue"),
        "queue, search": _to("reviews:queue", q=sought),
        "queue, decided": _to("reviews:queue", show="closed"),
        "overview": _to("reviews:overview"),
        "overview, search": _to("reviews:overview", q=sought),
        "overview, tiers missed": _to("reviews:overview", show="missed"),
        "overview, last page": _to("reviews:overview", page=1_000_000),
        "notifications": _to("monitoring:notifications"),
        "notices": _to("notices:list"),
        **_version(undecided_version),
        "review": _to("reviews:review", another),
        "changes": _to("reviews:changes", undecided_version),
    }
    return _named("officer", visits)
