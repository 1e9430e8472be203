"""Ukrainian writes unit symbols in Cyrillic. Records, cases and the API always hold the Latin ones."""

import re
from collections.abc import Mapping

from django.utils.translation import get_language

_CYRILLIC = {
    **{"t": "т", "kt": "кт", "kg": "кг", "g": "г", "mg": "мг", "thousand": "тис."},
    **{"m": "м", "cm": "см", "mm": "мм", "Nm": "нм", "l": "л"},
    **{"TJ": "ТДж", "GJ": "ГДж", "MJ": "МДж", "kJ": "кДж", "MWh": "МВт·год", "kWh": "кВт·год"},
    **{"MW": "МВт", "kW": "кВт", "K": "К", "d": "добу", "h": "год", "min": "хв", "s": "с"},
    **{"bar": "бар", "mbar": "мбар", "Pa": "Па", "kPa": "кПа", "MPa": "МПа"},
    **{"barg": "бар надл.", "mbarg": "мбар надл.", "kPag": "кПа надл.", "MPag": "МПа надл."},
    # Chemical symbols and the degree Celsius keep their Latin letters.
    **{"C": "C", "CO": "CO"},
}
_LATIN = {
    **{sign: latin for latin, sign in _CYRILLIC.items()},
    # As keyboards have them: С and О are the Cyrillic look-alikes.
    **{"С": "C", "СО": "CO", "Нм": "Nm", "тис": "thousand", "кВтгод": "kWh", "МВтгод": "MWh"},
}
_LATIN_WORD = re.compile(r"[^\W\d_²³₂]+")
_CYRILLIC_WORD = re.compile(r"тис\.|[А-яЄІЇєії·]+(?: надл\.)?")


def in_readers_letters(unit: str) -> str:
    return _respelled(unit, _LATIN_WORD, _CYRILLIC) if get_language() == "uk" else unit


def in_latin_letters(typed: str) -> str:
    """Takes any unit as pages show it, whatever the reader's language: a file may use the other letters."""
    typed = typed.replace("10³ ", "thousand ")
    tidy = re.sub(r"^тис\.? ?(?=н?м)", "тис. ", re.sub(r"Вт[ *⋅.-]год", "Вт·год", typed))
    latin = _respelled(tidy, _CYRILLIC_WORD, _LATIN)
    return typed if latin == tidy else latin


def _respelled(unit: str, word: re.Pattern[str], spellings: Mapping[str, str]) -> str:
    """A unit with a word that is no known symbol is the user's own text, and stays whole."""
    if all(found in spellings for found in word.findall(unit)):
        return word.sub(lambda found: spellings[found[0]], unit)
    return unit
