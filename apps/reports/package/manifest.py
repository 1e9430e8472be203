"""The names in a package, and the list of its files."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

MANIFEST = "manifest.json"
README = "README.txt"
REPORT = "assessment.pdf"
LETTER = "decision.pdf"
WORKBOOK = "workbook.xlsx"
CASE = "case.json"
RESULT = "result.json"
DOSSIER = "dossier.json"
HISTORY = "history.json"
REQUIRED = (README, REPORT, WORKBOOK, CASE, RESULT, DOSSIER, HISTORY)


class Manifest(BaseModel):
    model_config = ConfigDict(strict=True)

    format: Literal[1]
    version_id: str
    status: str
    language: str
    fingerprint: str
    history: Literal["installation", "version"]
    # The path of each piece of evidence, by the id under which the dossier names it.
    evidence: dict[str, str]
    # The SHA-256 of every file but the manifest, by path.
    files: dict[str, str]
