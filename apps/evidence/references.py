"""How a frozen document names a file."""

from collections.abc import Iterator
from typing import Any

from apps.core.canonical import Document
from apps.evidence.models import StoredFile

_CONTAINERS = (dict, list)


def file_reference(file: StoredFile, title: str = "") -> Document:
    return {"file": str(file.id), "name": file.name, "title": title, "size": file.size, "sha256": file.sha256}


def references_in(document: Any) -> list[Document]:
    """Every file that `document` names, at any depth, once."""
    return list({reference["file"]: reference for reference in _walk(document)}.values())


def _walk(node: Any) -> Iterator[Document]:
    if isinstance(node, dict) and isinstance(node.get("file"), str) and isinstance(node.get("sha256"), str):
        yield node
    elif isinstance(node, _CONTAINERS):
        for child in node.values() if isinstance(node, dict) else node:
            if isinstance(child, _CONTAINERS):
                yield from _walk(child)
