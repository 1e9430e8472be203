"""Bytes to text. A Windows code page is taken only where no other gives words of a real language."""

import codecs
import re
import unicodedata

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from .report import Report, Unreadable, shorten

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
CODE_PAGES = {
    "cp1252": gettext_lazy("Western European and Finnish (Windows-1252)"),
    "cp1257": gettext_lazy("Baltic (Windows-1257)"),
    "cp1250": gettext_lazy("Central European (Windows-1250)"),
    "cp1251": gettext_lazy("Cyrillic (Windows-1251)"),
}
# The letters beyond ASCII of each language that is commonly written in the code page.
ALPHABETS = {
    "cp1252": ["äöåšžéü", "äöõüšž", "äöüß", "æøåé", "àâçéèêëîïôùûüœ", "áéíñóúü", "àèéìòù"],
    "cp1257": ["äöõüšž", "āčēģīķļņšūž", "ąčęėįšųūž"],
    "cp1250": ["ąćęłńóśźżäöü", "áčďéěíňóřšťúůýž", "äöüß"],
    "cp1251": ["абвгґдеєжзиіїйклмнопрстуфхцчшщьюяёъыэ"],
}
SIGNS = set("\u00a0°±µ²³№«»„“”‘’–—…€§·×")
WORDS_EXAMINED = 2_000


def decode(data: bytes, report: Report) -> str:
    for mark, name in MARKS:
        if data.startswith(mark):
            return _strictly(data, name)
    start = data[:2000]
    if start.count(0) > len(start) / 8:
        return _strictly(data, "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _strictly(data, _code_page(data, report))


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = _(
            "A character here is not in the file's encoding, %(encoding)s. Save the file again as UTF-8."
        )
        raise Unreadable(message % {"encoding": encoding.removesuffix("-sig").upper()}, line) from None


def _code_page(data: bytes, report: Report) -> str:
    found = (match[0] for match in re.finditer(rb"[A-Za-z\x80-\xff]+", data) if not match[0].isascii())
    words = list(dict.fromkeys(found))[:WORDS_EXAMINED]
    sample = b" ".join(words)
    if not report.answer("encoding"):
        as_utf8 = sample.decode(errors="replace")
        broken = as_utf8.count("\ufffd")
        if sum(not character.isascii() for character in as_utf8) >= 2 * broken:
            return "utf-8"  # Mostly UTF-8, so the stray bytes are the fault to name.
        readings = {name: sample.decode(name, "replace") for name in CODE_PAGES}
        likely = [name for name, text in readings.items() if _is_language(text, name)]
        if len({readings[name] for name in likely}) == 1:
            report.note(_("The text was read as %(encoding)s.") % {"encoding": CODE_PAGES[likely[0]]})
            return likely[0]
    telling = sorted(words, key=lambda word: -len({word.decode(name, "replace") for name in CODE_PAGES}))
    example = b", ".join(telling[:3])
    answer = report.ask(
        "encoding",
        _("The file is not UTF-8 and does not name its encoding. Which of these is spelled correctly?"),
        [
            (name, f"{shorten(example.decode(name, 'replace'))} – {label}")
            for name, label in CODE_PAGES.items()
        ],
    )
    if answer is None:
        raise Unreadable
    return answer


def _is_language(text: str, code_page: str) -> bool:
    foreign = {character.lower() for character in text if not character.isascii()} - SIGNS
    if not any(foreign <= set(alphabet) for alphabet in ALPHABETS[code_page]):
        return False
    if re.search(r"[²³±§×·][^\W\d]|(?<![mM])[²³]", text):
        return False
    words = [word for word in re.findall(r"[^\W\d]+", text) if set(word.lower()) & foreign]
    if code_page == "cp1251":
        # Cyrillic words hold no Latin letters, and a lone letter proves nothing.
        return not any(re.search("[A-Za-z]", word) for word in words) and any(len(word) > 1 for word in words)
    return not any(len(word) > 3 and not re.search("[A-Za-z]", word) for word in words)


def tidy(text: str) -> str:
    """The same letters and spaces, however the system that saved them composes them."""
    text = text.strip("\x00").strip()
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)).strip(
        "\ufeff\u200b "
    )
