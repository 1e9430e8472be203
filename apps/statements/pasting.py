"""A column or row of figures, as pasted from a spreadsheet."""

import re
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.formatting import format_number
from apps.core.numbers import parse_number
from apps.statements.models.analyses import MOST_ANALYSES

ERRORS_SHOWN = 5
_DECIMAL = re.compile(r"[0-9]*([.,])[0-9]+")


def parse_series(text: str, decimal_sign: str = "") -> list[float]:
    """One figure for each line or cell. Raises ValidationError with the place of each that cannot be read.

    "48.125" may be 48125. It is read by `decimal_sign` or else by the other figures, and never guessed.
    """
    cells = list(_cells(text))
    if len(cells) > MOST_ANALYSES:
        message = _("There are too many entries. The limit is %(limit)s.")
        raise ValidationError(message % {"limit": format_number(MOST_ANALYSES)})
    signs = {sign for _place, cell in cells if (sign := _plain_decimal_sign(cell))}
    evident_sign = signs.pop() if len(signs) == 1 else ""
    values, errors = [], []
    for place, cell in cells:
        try:
            values.append(_read(cell, decimal_sign, evident_sign))
        except ValidationError as error:
            errors.append(_("%(name)s: %(problem)s") % {"name": place, "problem": error.messages[0]})
    if errors:
        raise ValidationError(errors[:ERRORS_SHOWN])
    return values


def _cells(text: str) -> Iterator[tuple[str, str]]:
    in_line, in_cell = _("Line %(line)s"), _("Line %(line)s, cell %(cell)s")
    for line, row in enumerate(text.splitlines(), start=1):
        cells = re.split(r"[\t;]", row)
        for number, cell in enumerate(cells, start=1):
            if cell.strip():
                place = (in_cell if len(cells) > 1 else in_line) % {"line": line, "cell": number}
                yield place, cell.strip().removesuffix("%").rstrip()


def _plain_decimal_sign(cell: str) -> str:
    if not (match := _DECIMAL.fullmatch(cell)):
        return ""
    try:
        parse_number(cell)
    except ValidationError:
        return ""
    return match[1]


def _read(cell: str, chosen_sign: str, evident_sign: str) -> float:
    try:
        value = parse_number(cell)
    except ValidationError as error:
        values = {"text": cell[:40]}
        if error.code != "ambiguous":
            raise ValidationError(_("“%(text)s” is not a number.") % values) from error
        if (sign := chosen_sign or evident_sign) and sign in cell:
            value = parse_number(f"{cell}0")
        elif chosen_sign:
            value = parse_number(re.sub("[.,]", "", cell))
        else:
            message = _("“%(text)s” can be read in two ways. Choose the decimal sign below.")
            raise ValidationError(message % values) from error
    if value < 0:
        raise ValidationError(_("An analysis cannot be negative."))
    return value
