"""Adds the compiled translations to the wheel."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Translations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root, self.compiled = Path(self.root), tempfile.TemporaryDirectory()
        # Importing `config` would need Celery, which a build does not have.
        compile_translations = runpy.run_path(str(root / "config/translations.py"))["compile_translations"]
        compile_translations(root / "locale", Path(self.compiled.name))
        build_data["force_include"][self.compiled.name] = "config/assets/locale"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.compiled.cleanup()
