"""The calculation: a case goes in and a result comes out. No Django, and no I/O but its own rule data."""

from .analyses import correlation_rule, factor_tier_required, minimum_analyses, one_third_rule
from .assessment import ENGINE_VERSION, assess, assess_instrument
from .costs import next_improvement_report, unreasonable_cost
from .documents import parse_document
from .faults import CaseError, Fault
from .reach import next_tier

__all__ = [
    "ENGINE_VERSION",
    "CaseError",
    "Fault",
    "assess",
    "assess_instrument",
    "correlation_rule",
    "factor_tier_required",
    "minimum_analyses",
    "next_improvement_report",
    "next_tier",
    "one_third_rule",
    "parse_document",
    "unreasonable_cost",
]
