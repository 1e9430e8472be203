"""Reads the tables that all rulebooks share."""

import csv
from importlib.resources import files
from itertools import groupby

from .records import AccuracyClass, AnalysisFrequency, Band, DefaultInstrument, Fuel, Rule, StreamType


def read_data(name: str) -> str:
    return (files(__package__) / "data" / name).read_text(encoding="utf-8")


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(read_data(name).splitlines()))


def _optional(cell: str) -> float | None:
    return float(cell) if cell else None


def stream_types(*, fuels: Rule, others: Rule, category_a: Rule) -> dict[str, StreamType]:
    """The three rules say whether the rulebook has each part of the table or assumes it."""
    types = {}
    for row in _rows("source-stream-types.csv"):
        cells = {tier: row[f"tier_{tier}"] for tier in (1, 2, 3, 4) if row[f"tier_{tier}"]}
        table = fuels if row["id"] in fuels.value else others
        types[row["id"]] = StreamType(
            id=row["id"],
            activity=row["activity"],
            name=row["name"],
            quantity=row["quantity"],
            thresholds={tier: None if cell == "any" else float(cell) for tier, cell in cells.items()},
            category_a_tier=int(row["category_a_tier"]),
            since=int(row["since"]) if row["since"] else None,
            note=row["note"],
            thresholds_assumed=table.assumed or "thresholds" in row["assumed"],
            category_a_tier_assumed=category_a.assumed or "category_a_tier" in row["assumed"],
        )
    return types


def default_instruments() -> dict[str, DefaultInstrument]:
    instruments = {}
    for type_id, group in groupby(_rows("default-instruments.csv"), key=lambda row: row["id"]):
        rows = list(group)
        instruments[type_id] = DefaultInstrument(
            id=type_id,
            name=rows[0]["instrument"],
            medium=rows[0]["medium"],
            bands=tuple(
                Band(float(row["load_from_pct"]), float(row["load_to_pct"]), float(row["expanded_pct"]))
                for row in rows
            ),
            recalibration_years=int(rows[0]["recalibration_years"]),
            life_years=int(rows[0]["life_years"]),
            standard=rows[0]["standard"],
        )
    return instruments


def fuels() -> dict[str, Fuel]:
    return {
        row["id"]: Fuel(
            row["id"],
            row["fuel"],
            _optional(row["emission_factor_t_co2_per_tj"]),
            _optional(row["ncv_gj_per_t"]),
        )
        for row in _rows("fuels.csv")
    }


def accuracy_classes() -> dict[str, AccuracyClass]:
    return {
        row["id"]: AccuracyClass(row["id"], row["family"], row["name"], float(row["mpe_pct"]), row["source"])
        for row in _rows("accuracy-classes.csv")
    }


def analysis_frequencies() -> dict[str, AnalysisFrequency]:
    return {
        row["id"]: AnalysisFrequency(
            row["id"], row["name"], _optional(row["every"]), row["every_unit"], int(row["minimum_per_year"])
        )
        for row in _rows("analysis-frequencies.csv")
    }
