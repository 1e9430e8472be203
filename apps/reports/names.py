"""File names that every system can unpack, whatever users called things."""

import re
import unicodedata
from pathlib import PurePosixPath

from apps.core.documents import Documents

# File systems count bytes, of which a letter may take four.
LONGEST_STEM = 50


def safe_stem(text: str) -> str:
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))
    return "-".join(words)[:LONGEST_STEM].rstrip("-")


def numbered_name(number: int, name: str) -> str:
    """The number keeps equal names apart, and clear of those that Windows reserves."""
    path = PurePosixPath(name)
    return f"{number:03}-{safe_stem(path.stem) or 'file'}.{safe_stem(path.suffix)[:10] or 'bin'}"


def download_stem(documents: Documents) -> str:
    number = documents.dossier.get("version", {}).get("number")
    name = safe_stem(documents.case["installation"]["name"]) or "tierproof"
    return f"{name}-v{number}" if number else f"{name}-draft"
