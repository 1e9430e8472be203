"""Documents of a small case with an installation's real statements."""

import json

from django.template import Context, Template
from django.utils.html import strip_tags

from apps.calculation import assess
from apps.core.canonical import canonical_json
from apps.core.documents import Documents
from apps.statements import snapshot
from tests.calculation import builders as cases


def fuel_case(pct=2.8, *, stream=None, amount=1000, average=120_000, **fields):
    """Category B by default, where a solid fuel needs tier 4."""
    measurement = cases.balance(cases.line(amount, pct))
    return cases.case(cases.stream(measurement, **stream or {}), average=average, **fields)


def metered_case(pct=1, *, stream=None, meter=None, **fields):
    measurement = cases.balance(cases.line(1000, None, instrument="meter"))
    instrument = cases.meter(pct, **{"controlled_by": "partner"} if meter is None else meter)
    return cases.case(cases.stream(measurement, **stream or {}), instruments=[instrument], **fields)


def freeze(installation, case):
    statements = json.loads(canonical_json(snapshot.describe_statements(installation)))
    documents = Documents(case, assess(case), {"statements": statements})
    dossier = {"statements": snapshot.applicable(documents), "evaluations": snapshot.evaluate(documents)}
    return Documents(case, documents.result, json.loads(canonical_json(dossier)))


def evaluated(stream, case):
    return freeze(stream.installation, case).dossier["evaluations"]["streams"][stream.key]


def blocked(stream, case):
    return [row.message for row in snapshot.blockers(stream.installation, freeze(stream.installation, case))]


def html_of(documents, key):
    template = Template("{% load frozen_statements %}{% statements_section documents key %}")
    return template.render(Context({"documents": documents, "key": key}))


def text_of(documents, key):
    return " ".join(strip_tags(html_of(documents, key).replace("<", " <")).split())
