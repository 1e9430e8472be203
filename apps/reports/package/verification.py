"""Everything that can be checked in a package without the server that made it."""

from collections.abc import Iterator
from typing import IO

from django.utils.translation import gettext as _

from apps.assessments.recalculation import recalculate
from apps.core.canonical import digest
from apps.reports.package import manifest as names
from apps.reports.package.archive import PackageError
from apps.reports.package.reading import Package, read_package

MOST_DIFFERENCES = 20


def verify_package(source: IO[bytes] | bytes) -> Package:
    """Raises PackageError with the faults found."""
    package = read_package(source)
    faults: list[str] = []
    for name, check in ((names.HISTORY, _history_faults), (names.RESULT, _result_faults)):
        try:
            faults.extend(check(package))
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError):
            faults.append(_("%(file)s is damaged.") % {"file": name})
    if not package.archive.is_sealed():
        faults.append(_("The archive’s seal is broken: it was changed or packed again after it was made."))
    if faults:
        raise PackageError(*faults)
    return package


def _history_faults(package: Package) -> Iterator[str]:
    manifest, events = package.manifest, package.history()
    position, last_hash = 0, ""
    for event in events:
        if digest({name: value for name, value in event.items() if name != "hash"}) != event["hash"]:
            yield _("Event %(number)s of the history does not match its hash.") % {
                "number": event["position"]
            }
        if event["position"] == position + 1:
            follows = event["previous"] == last_hash
        else:
            follows = manifest.history == "version" and event["position"] > position
        if not follows:
            yield _("The history is broken before event %(number)s.") % {"number": event["position"]}
        position, last_hash = event["position"], event["hash"]

    steps = [
        event["after"]
        for event in events
        if event["subject"][1] == manifest.version_id and event["verb"].startswith("version.")
    ]
    way = package.documents.dossier.get("version", {}).get("way")
    if not steps or (steps[0]["status"], steps[-1]["status"]) != (way, manifest.status):
        yield _("The history does not lead from the freeze to the version’s status.")
    if any(step["fingerprint"] != manifest.fingerprint for step in steps):
        yield _("The history records another fingerprint for this version.")
    if any(step["letter"] not in manifest.files.values() for step in steps if "letter" in step):
        yield _("The letter that the history records is missing.")


def _result_faults(package: Package) -> Iterator[str]:
    outcome = recalculate(package.documents.case, package.documents.result)
    if outcome.failure:
        yield _("The case cannot be calculated: %(reason)s") % {"reason": outcome.failure}
    for difference in outcome.differences[:MOST_DIFFERENCES]:
        yield _("%(place)s was frozen as %(frozen)s, but engine %(engine)s gives %(now)s.") % {
            "place": difference.path,
            "frozen": difference.frozen,
            "engine": outcome.engine,
            "now": difference.now,
        }
