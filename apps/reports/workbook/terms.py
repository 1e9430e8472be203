"""A measurement's lines, stocks, factors and inputs, each down to its sensitivity and uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from apps.calculation import units
from apps.calculation.figures import judged
from apps.core.canonical import Document
from apps.core.vocabulary import unit_sign
from apps.reports.workbook.instruments import Reading, reading_headings
from apps.reports.workbook.sheets import Book, Formula, Input, Sheet

SHEET_ROWS = 1_048_576
# In the table of amounts, one column for each factor begins here.
_FIRST_FACTOR_COLUMN = 15


class Effect(NamedTuple):
    """Expressions for a term's sensitivity, and for the standard uncertainty of all its readings."""

    sensitivity: str
    standard_uncertainty: str


@dataclass(frozen=True)
class Model:
    quantity: Formula | float
    effects: dict[str, Effect]


class ListedReadings:
    """Lines of many different readings, which get sheets of their own."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._sheet: Sheet | None = None

    def add(self, name: str, amounts: list[float]) -> list[str]:
        """Returns the ranges that hold them: more than one where a sheet runs full."""
        ranges = []
        while amounts:
            if self._sheet is None or self._sheet.next_row > SHEET_ROWS:
                self._sheet = self._book.add_sheet(_("Readings"))
            first = self._sheet.next_row
            room = SHEET_ROWS - first + 1
            for index, amount in enumerate(amounts[:room]):
                self._sheet.add(None if index else name, Input(amount))
            ranges.append(self._sheet.reference(f"B{first}:B{self._sheet.next_row - 1}"))
            amounts = amounts[room:]
        return ranges


def write_balance(
    sheet: Sheet, figures: Document, stream: Document, readings: Mapping[str, Reading], listed: ListedReadings
) -> Model:
    factors = [term for term in figures["terms"] if term["kind"] == "factor"]
    factor_rows = _write_factors(sheet, factors, readings)
    columns = [xl_col_to_name(_FIRST_FACTOR_COLUMN + index) for index in range(len(factors))]
    sheet.start_table(
        _("Amounts and stocks"),
        _("Name"),
        _("Unit"),
        _("Amount, or a store’s capacity"),
        _("Readings"),
        _("Opening stock"),
        _("Closing stock"),
        _("Total"),
        _("In (1) or out (−1)"),
        _("Unit conversion"),
        _("With all factors"),
        _("Adds to the quantity"),
        *reading_headings(),
        _("Correlated"),
        _("Standard uncertainty"),
        *(_("%(factor)s applies") % {"factor": factor["name"]} for factor in factors),
    )
    lists = {line["id"]: line.get("amounts") for line in stream["measurement"]["lines"]}
    multipliers = "".join(f"*G{row}^{column}#" for row, column in zip(factor_rows, columns, strict=True))
    effects, first = {}, sheet.next_row
    for term in figures["terms"]:
        if term["kind"] == "factor":
            continue
        amounts = lists.get(term["id"])
        ranges = listed.add(f"{figures['name']}: {term['name']}", amounts) if amounts else []
        row = sheet.add(
            term["name"],
            unit_sign(term["unit"]),
            *_amount_cells(term, ranges),
            Input(-1 if term["direction"] == "out" else 1),
            Input(term["unit_factor"]),
            Formula(f"H#*I#{multipliers}"),
            Formula("G#*J#"),
            *readings[term["id"]],
            _("Yes") if term["correlated"] else _("No"),
            _standard_uncertainty(term["correlated"], ranges),
            *(Input(int(factor["id"] in term["factors"])) for factor in factors),
        )
        effects[term["id"]] = Effect(f"J{row}", f"O{row}")
    last = sheet.next_row - 1
    for factor, row, column in zip(factors, factor_rows, columns, strict=True):
        applies_to = f"SUMPRODUCT(K{first}:K{last},{column}{first}:{column}{last})"
        effects[factor["id"]] = Effect(f"{applies_to}*H{row}", f"K{row}")
    return Model(Formula(f"SUM(K{first}:K{last})"), effects)


def _amount_cells(term: Document, ranges: list[str]) -> tuple:
    if term["kind"] == "stock":
        opening, closing = Input(term["opening"]), Input(term["closing"])
        return Input(term["capacity"]), term["readings"], opening, closing, Formula("E#-F#")
    if ranges:
        listed = ",".join(ranges)
        return None, Formula(f"COUNT({listed})"), None, None, Formula(f"SUM({listed})")
    return Input(term["amount"]), Input(term["readings"]), None, None, Formula("C#*D#")


def _standard_uncertainty(correlated: bool, ranges: list[str]) -> Formula:
    if not ranges:
        return Formula(f"SQRT((C#*L#/100)^2+M#^2)/2*{'D#' if correlated else 'SQRT(D#)'}")
    if correlated:
        return Formula("+".join(f"SUMPRODUCT(SQRT(({cells}*L#/100)^2+M#^2))/2" for cells in ranges))
    return Formula(f"SQRT(SUMSQ({','.join(ranges)})*(L#/100)^2+D#*M#^2)/2")


def _write_factors(sheet: Sheet, factors: list[Document], readings: Mapping[str, Reading]) -> list[int]:
    if factors:
        sheet.start_table(
            _("Conversion factors"),
            _("Name"),
            _("Unit"),
            _("Value"),
            _("Added to make it absolute"),
            _("Reference value"),
            _("Power"),
            _("Multiplies by"),
            _("Relative change per unit"),
            *reading_headings(),
            _("Standard uncertainty"),
        )
    return [
        sheet.add(
            factor["name"],
            unit_sign(factor["unit"]),
            Input(factor["value"]),
            Input(judged(factor["absolute_value"] - factor["value"])),
            factor["reference"] and Input(factor["reference"]),
            Input(factor["power"]),
            *map(Formula, _multiplier_and_slope(factor)),
            *readings[factor["id"]],
            Formula("SQRT(((C#+D#)*I#/100)^2+J#^2)/2"),
        )
        for factor in factors
    ]


def _multiplier_and_slope(factor: Document) -> tuple[str, str]:
    match factor["factor_kind"]:
        case "moisture":
            whole = 100 if units.canonical(factor["unit"]) == "%" else 1
            return f"(1-C#/{whole})^F#", f"-F#/({whole}-C#)"
        case "pressure":
            return "((C#+D#)/E#)^F#", "F#/(C#+D#)"
        case "temperature":
            return "(E#/(C#+D#))^F#", "-F#/(C#+D#)"
        case _:
            return "(C#+D#)^F#", "F#/(C#+D#)"


def write_inputs(sheet: Sheet, figures: Document, readings: Mapping[str, Reading]) -> Model:
    sheet.next_row += 1
    sheet.add(_("Formula"), style="section")
    sheet.add(figures["formula"])
    sheet.start_table(
        _("Inputs"),
        _("Name"),
        _("In the formula"),
        _("Value"),
        _("Unit"),
        _("As the formula takes it"),
        _("Sensitivity"),
        *reading_headings(),
        _("Standard uncertainty"),
        note=_("The quantity and the sensitivities are the frozen ones. Only the uncertainties are live."),
    )
    effects = {}
    for term in figures["terms"]:
        row = sheet.add(
            term["name"],
            term["id"],
            term["value"],
            unit_sign(term["unit"]),
            term["effective_value"],
            term["sensitivity"],
            *readings[term["id"]],
            Formula("SQRT((E#*G#/100)^2+H#^2)/2"),
        )
        effects[term["id"]] = Effect(f"F{row}", f"I{row}")
    return Model(figures["quantity"], effects)
