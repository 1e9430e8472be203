"""From bytes to parsed JSON, refusing what Python's reader would let through or choke on."""

import json
from collections.abc import Iterator
from typing import Any

from . import limits
from .faults import CaseError, Fault, Location, fault, refusal
from .gum.parser import MAX_DEPTH


class _Repeating(dict[str, Any]):
    """An object in which a key came twice. The last would win silently, and could drop an uncertainty."""

    repeated: str


def parse_document(content: bytes | str) -> Any:
    if len(content) > limits.DOCUMENT_BYTES:
        raise refusal((), "too-big", limit=limits.DOCUMENT_BYTES // 1_000_000)
    # Counted in the raw text, because a parsed object takes a hundred times the room of its two brackets.
    raw = content.encode(errors="replace") if isinstance(content, str) else content
    if sum(map(raw.count, (b"{", b"[", b":"))) > limits.DOCUMENT_PARTS:
        raise refusal((), "too-many", limit=limits.DOCUMENT_PARTS)
    repeats = False

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal repeats
        built = dict(pairs)
        if len(built) == len(pairs):
            return built
        repeats, marked = True, _Repeating(built)
        marked.repeated = next(key for key, _ in pairs if built.pop(key, marked) is marked)
        return marked

    try:
        document = _load(content.removeprefix("\ufeff") if isinstance(content, str) else content, build)
    except json.JSONDecodeError as error:
        raise refusal((), "not-json", line=error.lineno, column=error.colno) from None
    except UnicodeError:
        raise refusal((), "not-text") from None
    except RecursionError:
        raise refusal((), "too-deep", limit=MAX_DEPTH) from None
    if repeats:
        raise CaseError(_repeated_keys(document, ()))
    return document


def _load(content: bytes | str, build: Any) -> Any:
    try:
        return json.loads(content, object_pairs_hook=build)
    except (json.JSONDecodeError, UnicodeError):
        raise
    except ValueError:
        # An integer of thousands of digits. As a float it is infinite, and validation names its place.
        return json.loads(content, object_pairs_hook=build, parse_int=float)


def _repeated_keys(value: Any, location: Location) -> Iterator[Fault]:
    if len(location) > MAX_DEPTH:
        yield fault(location, "too-deep", limit=MAX_DEPTH)
        return
    if isinstance(value, _Repeating):
        yield fault((*location, value.repeated), "duplicate-key")
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(item, dict | list):
                yield from _repeated_keys(item, (*location, key))
