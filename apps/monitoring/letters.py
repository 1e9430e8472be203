"""A notification: its document, and the document as text in the reader's language."""

import json
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.calculation.rulebooks import rulebook
from apps.core.canonical import Document, canonical_json
from apps.core.formatting import format_date, format_number, format_percent
from apps.installations.snapshot import describe_installation
from apps.monitoring.baseline import Register, describe_version, version_on
from apps.monitoring.comparison import streams_using
from apps.monitoring.models import Cause, NonConformity
from apps.monitoring.outcomes import FAILING, MISSED

STAGES = {
    "as-found": gettext_lazy("As found, for the period before the calibration"),
    "as-left": gettext_lazy("As left, for the period after the calibration"),
    "unadjusted": gettext_lazy("Not adjusted, so for the periods before and after the calibration"),
}
_TEXTS = ("description", "interim_method", "corrective_action")


def draft_notification(nonconformity: NonConformity) -> Document:
    installation, instrument = nonconformity.installation, nonconformity.instrument
    about = describe_installation(installation)
    document = {
        "installation": {name: about[name] for name in ("name", "operator", "authority", "permit_number")},
        "rulebook": installation.rulebook,
        "subject": nonconformity.subject,
        "serial_number": instrument.serial_number if instrument else "",
        **{name: getattr(nonconformity, name) for name in ("number", "cause", "date", "due_date", *_TEXTS)},
        "findings": _findings(nonconformity),
    }
    if nonconformity.cause == Cause.FAILURE:
        document["streams"] = _streams_served(nonconformity)
    return json.loads(canonical_json(document))


def is_unfounded(document: Document) -> bool:
    """The calibration or the yearly check has been corrected, and shows nothing to notify any more."""
    return document["cause"] != Cause.FAILURE and not document["findings"]


def _findings(nonconformity: NonConformity) -> list[Document]:
    """Only what fails. The rest of a yearly check stays with the operator until the authority asks."""
    if check := nonconformity.yearly_check:
        comparison = check.dossier["comparison"]
        lapses = [
            {"name": device["name"], **lapse}
            for place in check.dossier["places"]
            for device in place["devices"]
            for lapse in device["lapses"]
        ]
        finding = {"version": describe_version(check.version), "lapses": lapses, **_failing(comparison)}
        return [finding] if check.outcome in FAILING else []
    attachments = nonconformity.installation.attachments
    return [
        {
            "version": found.document["version"],
            # The certificate is often attached after the points are entered.
            "calibration": found.document["calibration"]
            | {"evidence": [file.reference for file in attachments.of(found.calibration)]},
            **stage,
            **_failing(stage),
        }
        for found in nonconformity.checks.filter(outcome=MISSED).select_related("calibration")
        if found.document
        for stage in found.document["stages"]
        if stage["outcome"] == MISSED
    ]


def _failing(comparison: Document) -> Document:
    whole = comparison["whole"]
    return {
        "streams": [row for row in comparison["streams"] if row["outcome"] in FAILING],
        "whole": whole if whole and whole["outcome"] in FAILING else None,
    }


def _streams_served(nonconformity: NonConformity) -> list[Document]:
    version = version_on(nonconformity.installation, nonconformity.date) or version_on(
        nonconformity.installation, nonconformity.created_at.date()
    )
    if version is None or nonconformity.instrument is None:
        return []
    approved = version.documents
    key = Register(nonconformity.installation).place_of(nonconformity.instrument, approved.instruments)
    streams = [approved.stream_figures[stream] for stream in streams_using(approved, key)] if key else []
    return [{"name": row["name"], "tier": row["tier_required"] and row["tier_achieved"]} for row in streams]


def working(figure: Document) -> str:
    """From a calibration's result to the uncertainty in service, with the numbers filled in."""
    result, in_service = format_percent(figure["result_pct"]), format_percent(figure["in_service_pct"])
    if figure["factor"]:
        return f"{result} × {format_number(figure['factor'])} = {in_service}"
    return f"√(({result})² + ({format_percent(figure['drift_pct'])})²) = {in_service}"


def paragraphs(document: Document) -> list[str]:
    topic = "temporary-deviation" if document["cause"] == Cause.FAILURE else "yearly-check"
    values = {
        **document["installation"],
        "reference": _(rulebook(document["rulebook"]).reference(topic)),
        "subject": document["subject"],
        "date": format_date(document["date"]),
    }
    if document["serial_number"]:
        values["subject"] += f" ({document['serial_number']})"
    opening = {
        Cause.CALIBRATION.value: _(
            "We notify you under %(reference)s that a calibration of %(subject)s exceeds the approved limit."
        ),
        Cause.FAILURE.value: _(
            "We notify you under %(reference)s of a temporary deviation from the monitoring plan: "
            "%(subject)s failed on %(date)s."
        ),
        Cause.YEARLY_CHECK.value: _(
            "We notify you under %(reference)s that the yearly check for %(subject)s does not confirm "
            "every approved tier."
        ),
    }[document["cause"]]
    labels = (
        _("What happened: %(text)s"),
        _("Monitoring meanwhile: %(text)s"),
        _("Corrective action: %(text)s"),
    )
    found = [
        _("%(operator)s, installation %(name)s, permit %(permit_number)s") % values,
        _("Rules: %(law)s") % {"law": _(rulebook(document["rulebook"]).law)},
        opening % values,
        *("\n".join(_finding_lines(finding)) for finding in document["findings"]),
        "\n".join(map(_served_line, document.get("streams", ()))),
        *(
            label % {"text": document[name]}
            for name, label in zip(_TEXTS, labels, strict=True)
            if document[name]
        ),
    ]
    if document["due_date"]:
        found.append(
            _("We expect to have put it right by %(date)s.") % {"date": format_date(document["due_date"])}
        )
    return [paragraph for paragraph in found if paragraph]


def lapse_text(lapse: Document) -> str:
    dates = {"first": format_date(lapse["first_date"]), "last": format_date(lapse["last_date"])}
    if lapse["kind"] == "verification":
        return _("No valid legal verification from %(first)s to %(last)s.") % dates
    return _("No valid calibration from %(first)s to %(last)s.") % dates


def _served_line(stream: Document) -> str:
    if stream["tier"]:
        return _("It measures “%(name)s”, approved at tier %(tier)s.") % stream
    return _("It measures “%(name)s”.") % stream


def _finding_lines(finding: Document) -> Iterator[str]:
    if calibration := finding.get("calibration"):
        heading = _("Calibration of %(date)s") % {"date": format_date(calibration["date"])}
        yield ", ".join(filter(None, (heading, calibration["laboratory"], calibration["certificate"])))
        yield f"{STAGES[finding['stage']]}: {working(finding)}"
    for row in finding["streams"]:
        if row["outcome"] == MISSED:
            line = _("“%(name)s”: uncertainty %(actual)s, against %(limit)s for the approved tier %(tier)s.")
        else:
            line = _("“%(name)s”: the approved tier %(tier)s is not shown to be met, for lack of evidence.")
        yield line % {
            "name": row["name"],
            "actual": format_percent(row["actual"]["uncertainty_pct"]),
            "limit": format_percent(row["limit_pct"]),
            "tier": row["approved"]["tier_achieved"],
        }
    if whole := finding["whole"]:
        if whole["outcome"] == MISSED:
            line = _(
                "The whole installation: uncertainty %(actual)s, against the fall-back limit of %(limit)s."
            )
        else:
            line = _("The fall-back limit of %(limit)s is not shown to be met, for lack of evidence.")
        yield line % {
            "actual": format_percent(whole["actual_pct"]),
            "limit": format_percent(whole["limit_pct"]),
        }
    for lapse in finding.get("lapses", ()):
        yield f"{lapse['name']}: {lapse_text(lapse)}"
    yield _("Compared with version %(number)s of the uncertainty assessment.") % finding["version"]
