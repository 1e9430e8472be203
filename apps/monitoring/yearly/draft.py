"""A yearly check before it is signed: its questions, and the documents that the answers give."""

import json
import math
from functools import cached_property

from django.utils.translation import gettext as _

from apps.calculation import CaseError, assess
from apps.core.canonical import Document, canonical_json
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.core.findings import describe_faults
from apps.deliveries.snapshot import StreamDeliveries, deliveries_by_stream
from apps.installations.models import Installation
from apps.measurements.entries import rows_of
from apps.monitoring.baseline import describe_version, period_of, version_for_year
from apps.monitoring.comparison import compare
from apps.monitoring.models import YearlyCheck
from apps.monitoring.outcomes import NOT_CALCULABLE, OUTCOMES
from apps.monitoring.yearly.quantities import Answers, Question, answered, questions_of, unused_key, uses_log
from apps.monitoring.yearly.service import Service


class CheckDraft:
    def __init__(self, installation: Installation, year: int) -> None:
        version = version_for_year(installation, year)
        if version is None:
            message = _("No version was in force in %(year)s, so there is nothing to check against.")
            raise Refused(message % {"year": year}, field="year")
        self.installation, self.year, self.version = installation, year, version
        self.approved = version.documents

    @cached_property
    def previous(self) -> YearlyCheck | None:
        return self.installation.yearly_checks.filter(year=self.year).first()

    @cached_property
    def logs(self) -> dict[str, StreamDeliveries]:
        keys = dict(self.installation.streams.values_list("pk", "key"))
        return {keys[pk]: log for pk, log in deliveries_by_stream(self.installation, self.year).items()}

    @cached_property
    def questions(self) -> dict[str, list[Question]]:
        """By stream. Emissions matter only where the whole installation has a limit."""
        with_emissions = bool(self.approved.result["installation"]["fall_back"])
        return {
            key: questions_of(stream, self.logs.get(key), with_emissions=with_emissions)
            for key, stream in self.approved.streams.items()
        }

    def calculate(self, quantities: Answers) -> Documents:
        """A question that `quantities` leaves out takes the log's figure, else the approved one."""
        answers = self._complete(quantities)
        streams = {
            key: answered(stream, answers, self.logs.get(key))
            for key, stream in self.approved.streams.items()
            if not answers[unused_key(stream)]
        }
        logs = {key: self.logs[key] for key in streams if uses_log(self.approved.streams[key])}
        try:
            instruments, places = self._instruments(list(streams.values()), list(logs.values()))
        except CaseError as error:
            raise Refused(OUTCOMES[NOT_CALCULABLE].advice) from error
        case = self.approved.case | {
            "year": self.year,
            "instruments": instruments,
            "source_streams": [stream for stream in streams.values() if "type" in stream],
            "emission_sources": [stream for stream in streams.values() if "gas" in stream],
        }
        case = json.loads(canonical_json(case))
        try:
            actual = Documents(case, assess(case))
        except CaseError as error:
            raise Refused(describe_faults(error, case)) from error
        first, last = period_of(self.year)
        lacking = [place["id"] for place in places if place["lacks_evidence"]]
        dossier = {
            "installation": self.approved.dossier["installation"] | {"evidence": []},
            "check": {
                "year": self.year,
                "number": self.previous.number + 1 if self.previous else 1,
                "first_date": first,
                "last_date": last,
                "version": describe_version(self.version),
            },
            "quantities": answers,
            "comparison": compare(self.approved, actual, self.approved.streams, lacking),
            "places": places,
            "measurements": {
                key: self.approved.dossier["measurements"][key]
                | {"deliveries": logs[key].description if key in logs else None}
                for key in streams
            },
        }
        return Documents(case, actual.result, json.loads(canonical_json(dossier)))

    def _complete(self, quantities: Answers) -> dict[str, float]:
        answers: dict[str, float] = {}
        known = set()
        for key, stream in self.approved.streams.items():
            unused = answers[unused_key(stream)] = bool(quantities.get(unused_key(stream)))
            known |= {unused_key(stream), *(question.key for question in self.questions[key])}
            for question in () if unused else self.questions[key]:
                answers[question.key] = _checked(question, quantities.get(question.key, question.default))
        if unknown := sorted(quantities.keys() - known):
            raise Refused(_("The version in force has no figure “%(name)s”.") % {"name": unknown[0]})
        return answers

    def _instruments(
        self, streams: list[Document], logs: list[StreamDeliveries]
    ) -> tuple[list[Document], list[Document]]:
        """The case's instruments and their description. Rows of `streams` are pointed at them in place."""
        service = Service(self.installation, self.approved, self.year)
        register = service.register
        rows = [row for stream in streams for row in rows_of(stream) if "instrument" in row]
        for row in rows:
            device = register.by_key.get(row["instrument"])
            place_key = device and register.place_of(device, self.approved.instruments)
            if place_key and place_key != row["instrument"]:
                row["instrument"] = place_key
        documents = {meter["id"]: meter for log in logs for meter in log.instruments}
        places = []
        for key in dict.fromkeys(row["instrument"] for row in rows if row["instrument"] not in documents):
            place = service.place(key)
            if place.document:
                documents[key] = place.document | ({"expired": True} if place.lacks_evidence else {})
            approved = self.approved.instrument_figures.get(key, {})
            places.append(
                {
                    "id": key,
                    "name": approved.get("name") or str(register.by_key[key]),
                    "route": approved.get("route"),
                    "approved_pct": approved.get("uncertainty_pct"),
                    "lacks_evidence": place.lacks_evidence,
                    "devices": place.devices,
                }
            )
        for row in rows:
            if row["instrument"] not in documents:
                del row["instrument"]
        return list(documents.values()), places


def _checked(question: Question, value: float) -> float:
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise Refused(_("Enter a number."), field=question.key)
    if question.figure == "count" and (value < 1 or value != int(value)):
        raise Refused(_("Enter a whole number above zero."), field=question.key)
    if question.figure != "value" and value < 0:
        raise Refused(_("This cannot be negative."), field=question.key)
    return float(value)
