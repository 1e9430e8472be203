"""What changed between two assessments, and which changes need approval. Pure: it reads only `Documents`."""

from apps.assessments.comparison.changes import Change, compare, significant_changes

__all__ = ["Change", "compare", "significant_changes"]
