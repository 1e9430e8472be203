"""Trying other figures on a copy of a stream's case. Nothing here is saved."""

import copy
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.fields import NumberField, above_zero
from apps.core.formatting import format_number, format_percent
from apps.core.forms import Form
from apps.core.vocabulary import unit_sign

# A delivery log can give a stream hundreds of lines.
TERMS_OFFERED = 12


class WhatIfForm(Form):
    """An uncertainty for each instrument and a size for each line or store. Blank means unchanged."""

    def __init__(self, *args: Any, documents: Documents, key: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.documents, self.key = documents, key
        terms = documents.stream_figures[key]["terms"]
        self.terms = sorted(terms, key=lambda term: -(term["contribution"] or 0))[:TERMS_OFFERED]
        for term in self.terms:
            if not term["exact"]:
                label = term["instrument_name"] or term["name"]
                self._offer(_uncertainty_field(term), label, format_percent(term["uncertainty_pct"]), "%")
        uncertainties = list(self.fields)
        for term in self.terms:
            if term["kind"] in ("line", "stock"):
                size, unit = term.get("capacity") or abs(term["value"]), unit_sign(term["unit"])
                self._offer(_size_field(term), term["name"], f"{format_number(size)} {unit}", unit)
        sizes = [name for name in self.fields if name not in uncertainties]
        self.sections = [(_("Uncertainties"), uncertainties), (_("Yearly amounts and capacities"), sizes)]

    def _offer(self, name: str, label: str, now: str, unit: str) -> None:
        self.fields[name] = NumberField(
            label=label,
            unit=unit,
            required=False,
            validators=[above_zero],
            help_text=_("Now %(value)s") % {"value": now},
        )

    def changed_case(self) -> Document:
        trial = Documents(copy.deepcopy(self.documents.case), {})
        parts = {part["id"]: part for part in _parts(trial.streams[self.key]["measurement"])}
        for term in self.terms:
            part = parts[term["id"]]
            if pct := self.cleaned_data.get(_uncertainty_field(term)):
                if term["instrument"]:
                    basis = {"basis": "components", "components": [{"pct": pct}]}
                    trial.instruments[term["instrument"]]["uncertainty"] = basis
                else:
                    part["uncertainty"] = [{"pct": pct}]
            if size := self.cleaned_data.get(_size_field(term)):
                _resize(part, term, size)
        return trial.case


def _uncertainty_field(term: Document) -> str:
    return f"instrument:{term['instrument']}" if term["instrument"] else f"term:{term['id']}"


def _size_field(term: Document) -> str:
    return f"size:{term['id']}"


def _parts(measurement: Document) -> Iterator[Document]:
    for listing in ("lines", "stocks", "factors", "inputs"):
        yield from measurement.get(listing, [])


def _resize(part: Document, term: Document, size: float) -> None:
    if term["kind"] == "stock":
        part["capacity"] = size
    elif part.get("amounts") and term["value"]:
        part["amounts"] = [amount * size / abs(term["value"]) for amount in part["amounts"]]
    else:
        part.update(amount=size / term["readings"], count=term["readings"], amounts=None)
