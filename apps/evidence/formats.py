"""Whether some bytes are a file of a given format."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial

from defusedxml.ElementTree import DefusedXMLParser, ParseError
from PIL import Image

LARGEST_DESCRIPTION = 2_000_000
_OFFICE = "application/vnd.openxmlformats-officedocument"
_OPEN_DOCUMENT = "application/vnd.oasis.opendocument"
# Tabs, line ends, form feeds and the old end-of-file mark occur in text; no other control character does.
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_ACTIVE_TEXT = re.compile(r"\A#!|<\?php|<(!doctype\s+html|html|body|script|iframe|svg)[\s>/]", re.IGNORECASE)
_ACTIVE_ELEMENT = re.compile(
    r"\{http://www\.w3\.org/(1999/xhtml|2000/svg)\}.*|html|svg|script", re.IGNORECASE
)


def _is_pdf(content: bytes) -> bool:
    start = content[:1024].removeprefix(codecs.BOM_UTF8).lstrip()
    return bool(re.match(rb"%PDF-\d\.\d", start)) and b"endobj" in content and b"%%EOF" in content


def _is_image(format_name: str, content: bytes) -> bool:
    try:
        with Image.open(io.BytesIO(content), formats=[format_name]) as image:
            image.verify()
    except (OSError, SyntaxError, ValueError, IndexError, Image.DecompressionBombError):
        return False
    return True


def _is_package(part: str, declaration: str, content: bytes) -> bool:
    """An archive without macros whose `part` declares the format, wherever the program has put that part."""
    if not content.startswith(b"PK\x03\x04"):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # Other methods unpack without a bound, and no office program uses them.
            if archive.getinfo(part).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                return False
            with archive.open(part) as stream:
                description = stream.read(LARGEST_DESCRIPTION)
            return declaration.encode() in description and not any(map(_is_macro, archive.namelist()))
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, EOFError, RuntimeError, ValueError):
        return False


def _is_macro(name: str) -> bool:
    is_module = name.startswith(("Basic/", "Scripts/")) and not name.endswith(("/", "-lc.xml", "-lb.xml"))
    return is_module or name.lower().endswith("vbaproject.bin")


def _is_text(content: bytes) -> bool:
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        return False
    return not (_CONTROL.search(text) or _ACTIVE_TEXT.search(text) or text.startswith("%PDF-"))


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = content[:4096]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        # Without a mark: the upper bytes of Latin and Cyrillic letters.
        if 0 in high_bytes and sum(byte <= 4 for byte in high_bytes) > 0.9 * len(high_bytes):
            return encoding
    # UTF-8 and the Windows code pages agree with Latin-1 on everything that is looked for.
    return "latin-1"


class _PassiveElements:
    """A parser's target that keeps nothing, and stops at what a browser would run."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if _ACTIVE_ELEMENT.fullmatch(tag):
            raise ValueError(tag)

    def close(self) -> None:
        pass


def _is_xml(content: bytes) -> bool:
    parser = DefusedXMLParser(target=_PassiveElements())
    try:
        parser.feed(content)
        parser.close()
    except (ParseError, ValueError, LookupError):
        return False
    return True


Format = tuple[str, Callable[[bytes], bool]]


def _office(kind: str) -> Format:
    return f"{_OFFICE}.{kind}", partial(_is_package, "[Content_Types].xml", f"{_OFFICE}.{kind}.main+xml")


def _open_document(kind: str) -> Format:
    return f"{_OPEN_DOCUMENT}.{kind}", partial(_is_package, "mimetype", f"{_OPEN_DOCUMENT}.{kind}")


# By extension: the content type, and the test of the content.
FORMATS: dict[str, Format] = {
    "pdf": ("application/pdf", _is_pdf),
    "png": ("image/png", partial(_is_image, "PNG")),
    "jpg": ("image/jpeg", partial(_is_image, "JPEG")),
    "jpeg": ("image/jpeg", partial(_is_image, "JPEG")),
    "docx": _office("wordprocessingml.document"),
    "xlsx": _office("spreadsheetml.sheet"),
    "odt": _open_document("text"),
    "ods": _open_document("spreadsheet"),
    "txt": ("text/plain", _is_text),
    "csv": ("text/csv", _is_text),
    "xml": ("application/xml", _is_xml),
}
