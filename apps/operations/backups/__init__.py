"""A site's database and files in one ZIP that either database can read.

    manifest.json        the format, the migrations applied, and each table's columns and number of rows
    tables/NAME.jsonl    a JSON list for each row
    files/PATH           each stored file

Tables are read and written as the recorded migrations shaped them, so a later release can restore them.
"""

from typing import Any

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"


def table_entry(table: str) -> str:
    return f"tables/{table}.jsonl"


def summary(manifest: dict[str, Any]) -> str:
    rows = sum(table["rows"] for table in manifest["tables"].values())
    return f"{rows} rows and {manifest['files']} files"


class BackupError(Exception):
    pass
