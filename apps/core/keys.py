from collections.abc import Collection
from itertools import count

from django.utils.text import slugify

KEY_LENGTH = 60


def unique_key(name: str, taken: Collection[str], fallback: str) -> str:
    """A readable id for the case. It is fixed at creation, so that versions compare after a renaming."""
    stem = slugify(name)[: KEY_LENGTH - 10].strip("-_") or fallback
    candidates = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(key for key in candidates if key not in taken)
