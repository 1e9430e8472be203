"""What the yearly check asks about each stream, and the stream with the answers put in."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.deliveries.snapshot import StreamDeliveries

Answers = Mapping[str, float]


@dataclass(frozen=True)
class Question:
    """`key` is the stream's id, the row's id and the figure's name, joined by slashes."""

    key: str
    label: str
    unit: str
    approved: float
    logged: float | None = None

    @property
    def figure(self) -> str:
        return self.key.rpartition("/")[2]

    @property
    def default(self) -> float:
        return self.approved if self.logged is None else self.logged


def unused_key(stream: Document) -> str:
    return f"{stream['id']}/unused"


def uses_log(stream: Document) -> bool:
    return any(map(_is_logged, stream["measurement"].get("lines", ())))


def questions_of(stream: Document, log: StreamDeliveries | None, *, with_emissions: bool) -> list[Question]:
    found = list(_questions(stream, log))
    if with_emissions and "emissions_t" in stream:
        found.append(Question(f"{stream['id']}/emissions_t", _("Emissions"), "t CO2", stream["emissions_t"]))
    return found


def _questions(stream: Document, log: StreamDeliveries | None) -> Iterator[Question]:
    measurement = stream["measurement"]

    def ask(row: Document, figure: str, label: str, approved: float, logged: float | None = None) -> Question:
        unit = "" if figure == "count" else row.get("unit", "")
        named = label % {"name": row.get("name") or row["id"]}
        return Question(f"{stream['id']}/{row['id']}/{figure}", named, unit, approved, logged)

    lines = measurement.get("lines", [])
    for line in lines:
        if _is_logged(line):
            continue
        total, count = _total_and_count(line)
        logged_total = logged_count = None
        if log and _speaks_for(log, line, lines):
            logged_total, logged_count = log.totals[line["unit"]], log.description["count"]
        yield ask(line, "total", _("%(name)s: total for the year"), total, logged_total)
        if count > 1:
            yield ask(line, "count", _("%(name)s: number of readings"), count, logged_count)
    for stock in measurement.get("stocks", ()):
        yield ask(stock, "opening", _("%(name)s: at the start of the year"), stock.get("opening", 0))
        yield ask(stock, "closing", _("%(name)s: at the end of the year"), stock.get("closing", 0))
    for row in (*measurement.get("factors", ()), *measurement.get("inputs", ())):
        if not row.get("exact"):
            yield ask(row, "value", "%(name)s", row["value"])


def answered(stream: Document, answers: Answers, log: StreamDeliveries | None) -> Document:
    def filled(row: Document, *figures: str) -> Document:
        keys = {figure: f"{stream['id']}/{row['id']}/{figure}" for figure in figures}
        return {figure: answers[key] for figure, key in keys.items() if key in answers}

    measurement = dict(stream["measurement"])
    for section in ("stocks", "factors", "inputs"):
        if section in measurement:
            rows = measurement[section]
            measurement[section] = [row | filled(row, "opening", "closing", "value") for row in rows]
    if "lines" in measurement:
        typed = [line for line in measurement["lines"] if not _is_logged(line)]
        lines = [_line(line, **filled(line, "total", "count")) for line in typed]
        measurement["lines"] = [
            _by_meter(line, log) if log and _speaks_for(log, line, lines) and not uses_log(stream) else line
            for line in lines
        ]
    if uses_log(stream):
        if log is None:
            message = _("The delivery log has nothing for “%(stream)s” in that year.")
            raise Refused(message % {"stream": stream["name"]}, field=unused_key(stream))
        measurement["lines"] += [dict(line) for line in log.lines]
        measurement["factors"] = [_retargeted(factor, log) for factor in measurement.get("factors", ())]
    emissions = answers.get(f"{stream['id']}/emissions_t")
    return stream | {"measurement": measurement} | ({} if emissions is None else {"emissions_t": emissions})


def _is_logged(line: Document) -> bool:
    return line["id"].startswith("log:")


def _speaks_for(log: StreamDeliveries, line: Document, lines: list[Document]) -> bool:
    """The log can stand for a line that was typed in only where no other line could be meant."""
    incoming = [other for other in lines if other.get("direction", "in") == "in"]
    return incoming == [line] and list(log.totals) == [line.get("unit")]


def _by_meter(line: Document, log: StreamDeliveries) -> Document:
    """Deliveries approved as independent are so only between the meters that the log shows."""
    if line.get("correlated", True):
        return line
    by_meter: dict[str, float] = defaultdict(float)
    for logged in log.lines:
        by_meter[logged.get("instrument") or logged["id"]] += _total_and_count(logged)[0]
    total, count = _total_and_count(line)
    if len(by_meter) >= count:
        return line
    scale = total / math.fsum(by_meter.values())
    kept = {name: value for name, value in line.items() if name not in ("amount", "count")}
    return kept | {"amounts": [amount * scale for amount in by_meter.values()]}


def _total_and_count(line: Document) -> tuple[float, int]:
    if "amounts" in line:
        return math.fsum(line["amounts"]), len(line["amounts"])
    return line["amount"] * line.get("count", 1), line.get("count", 1)


def _line(line: Document, total: float, count: float = 1) -> Document:
    approved_total, approved_count = _total_and_count(line)
    if (total, count) == (approved_total, approved_count):
        return dict(line)
    if "amounts" in line and count == approved_count and approved_total:
        return line | {"amounts": [amount * total / approved_total for amount in line["amounts"]]}
    kept = {name: value for name, value in line.items() if name != "amounts"}
    return kept | {"amount": total / count, "count": int(count)}


def _retargeted(factor: Document, log: StreamDeliveries) -> Document:
    """A factor that applied to the approved year's deliveries applies to this year's."""
    targets = factor.get("applies_to", ())
    others = [target for target in targets if not target.startswith("log:")]
    if len(others) == len(targets):
        return factor
    return factor | {"applies_to": others + [line["id"] for line in log.lines]}
