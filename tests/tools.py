"""Programs that some tests need."""

import os
import shutil

import pytest


def require(is_there, what):
    """Skip for want of an optional tool, except in CI, which installs them all."""
    if not is_there:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    require(path, f"{names[0]}, which is not installed")
    return path
