"""Compiles translations without gettext. The wheel's build runs this file too, so it imports only Babel."""

import os
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po


def compile_translations(source: Path, target: Path) -> None:
    """Write each catalogue under `source` to its place under `target`, unless it is up to date there."""
    for text in source.glob("*/LC_MESSAGES/*.po"):
        compiled = (target / text.relative_to(source)).with_suffix(".mo")
        if compiled.exists() and compiled.stat().st_mtime_ns >= text.stat().st_mtime_ns:
            continue
        with text.open("rb") as file:
            catalogue = read_po(file, locale=text.parents[1].name, abort_invalid=True)
        compiled.parent.mkdir(parents=True, exist_ok=True)
        # Processes that start together must not read each other's half-written file.
        draft = compiled.with_name(f"{compiled.stem}.{os.getpid()}.mo")
        with draft.open("wb") as file:
            write_mo(file, catalogue)
        draft.replace(compiled)
