"""File names that every system can unpack, whatever users called things."""

import re
import unicodedata
from pathlib import PurePosixPath

# File systems count bytes, of which a letter may take four.
LONGEST_STEM = 50


def safe_stem(text: str) -> str:
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))
    return "-".join(words)[:LONGEST_STEM].rstrip("-")


def numbered_name(number: int, name: str, subject: str = "") -> str:
    """The number keeps equal names apart, and clear of those that Windows reserves."""
    path = PurePosixPath(name)
    stem = safe_stem(f"{subject[: LONGEST_STEM // 2]} {path.stem}") or "file"
    return f"{number:03}-{stem}.{safe_stem(path.suffix)[:10] or 'bin'}"


def download_stem(installation_name: str, ending: str) -> str:
    return f"{safe_stem(installation_name) or 'tierproof'}-{ending}"
