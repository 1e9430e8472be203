"""Builds a rulebook from its data file, and from the one that it is based on."""

import tomllib
from functools import cache
from typing import Any

from .book import Rulebook
from .records import Rule
from .tables import read_data

RULEBOOK_IDS = ("eu-2021", "eu-2012", "ua-2020")


@cache
def rulebook(rulebook_id: str) -> Rulebook:
    if rulebook_id not in RULEBOOK_IDS:
        raise KeyError(rulebook_id)
    own = _read(rulebook_id)
    base = _read(own["based_on"]) if "based_on" in own else own
    borrowed = {topic: _cited_in_full(base["law"], text) for topic, text in base["references"].items()}
    references = (base["references"] if own.get("shares_references", True) else borrowed) | own["references"]
    assumed = set(own.get("assumed", ()))
    return Rulebook(
        id=rulebook_id,
        name=own["name"],
        law=own["law"],
        # A change to the base changes this rulebook too.
        revision=f"{rulebook_id}.{own['revision']}" + ("" if base is own else f".{base['revision']}"),
        usual_gas_unit=own["usual_gas_unit"],
        routes=own.get("routes", base["routes"]),
        references=references,
        rules={
            name: _periods(entry, borrowed if name in assumed else references, name in assumed)
            for name, entry in (base["values"] | own["values"]).items()
        },
    )


def _read(rulebook_id: str) -> dict[str, Any]:
    return tomllib.loads(read_data(f"{rulebook_id}.toml"))


def _cited_in_full(law: str, reference: str) -> str:
    return f"{law}, {reference}" if reference.startswith(("Article", "Annex")) else reference


def _periods(
    entry: dict[str, Any], references: dict[str, str], assumed: bool
) -> tuple[tuple[int, Rule], ...]:
    source = entry.get("source") or references[entry["topic"]]
    return tuple(
        (period.get("since", 0), Rule(period["value"], source, assumed))
        for period in entry.get("periods", [entry])
    )
