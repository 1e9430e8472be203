"""Where the product's own files are, in a checkout and in an installed wheel."""

import os
from pathlib import Path

BASE_DIR = Path(__file__).resolve().parent.parent
_PACKED_ASSETS = BASE_DIR / "config" / "assets"
IS_INSTALLED = _PACKED_ASSETS.is_dir()
# Holds templates/, static/ and locale/.
ASSETS_DIR = _PACKED_ASSETS if IS_INSTALLED else BASE_DIR


def default_data_dir(name: str) -> Path:
    """An installed copy keeps data with its user, where upgrading or removing the package cannot touch it."""
    if not IS_INSTALLED:
        return BASE_DIR / name
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "tierproof" / name
