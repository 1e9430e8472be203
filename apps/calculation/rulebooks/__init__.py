"""The three rulebooks. Every legal figure is in `data/`, with its source."""

from .book import Rulebook
from .loading import RULEBOOK_IDS, rulebook
from .reasons import REQUIREMENT_REASONS
from .records import (
    AccuracyClass,
    AnalysisFrequency,
    Band,
    DefaultInstrument,
    Fuel,
    Requirement,
    Rule,
    StreamType,
    Thresholds,
)

__all__ = [
    "REQUIREMENT_REASONS",
    "RULEBOOK_IDS",
    "AccuracyClass",
    "AnalysisFrequency",
    "Band",
    "DefaultInstrument",
    "Fuel",
    "Requirement",
    "Rule",
    "Rulebook",
    "StreamType",
    "Thresholds",
    "rulebook",
]
