"""One stream's sheet: the answer at the top, and below it the way from the inputs."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.formatting import JUDGED_DIGITS, NOTHING, PERCENT_DECIMALS
from apps.core.vocabulary import unit_sign
from apps.reports.workbook.instruments import Reading, write_components
from apps.reports.workbook.sheets import Formula, Input, Sheet
from apps.reports.workbook.terms import ListedReadings, Model, write_balance, write_inputs


class Answer(NamedTuple):
    """The cells of a stream's sheet that hold its result."""

    quantity: str = "B3"
    standard_uncertainty: str = "B4"
    uncertainty_pct: str = "B5"
    judged_pct: str = "B6"
    shown_pct: str = "B7"
    tier: str = "B8"


ANSWER = Answer()
_FIRST_ANSWER_ROW = 3


def write_stream(
    sheet: Sheet,
    figures: Document,
    stream: Document,
    instruments: Mapping[str, Reading],
    listed: ListedReadings,
    equality_meets: bool,
) -> None:
    sheet.next_row = _FIRST_ANSWER_ROW + len(ANSWER)
    terms = figures["terms"]
    own = write_components(sheet, ((term["id"], term["name"], term["components"]) for term in terms))
    none = Reading(Input(0), Input(0))
    readings = {
        term["id"]: own.get(term["id"]) or _in_unit_of(term, instruments.get(term["instrument"], none))
        for term in terms
    }
    if figures["formula"]:
        model = write_inputs(sheet, figures, readings)
    else:
        model = write_balance(sheet, figures, stream, readings, listed)

    is_known = figures["uncertainty_pct"] is not None
    uncertainty = _uncertainty(_write_budget(sheet, figures, model)) if is_known else [NOTHING] * 4
    tier = _write_tiers(sheet, figures["thresholds"], is_known, equality_meets)
    unit = unit_sign(figures["unit"])
    labels = [
        (_("Quantity"), unit),
        (_("Standard uncertainty"), unit),
        (_("Expanded uncertainty"), "%"),
        (_("As compared with the thresholds"), "%"),
        (_("As the report shows it"), "%"),
        (_("Tier achieved"), None),
    ]
    cells = [model.quantity, *uncertainty, tier]
    for row, ((label, sign), cell) in enumerate(zip(labels, cells, strict=True), _FIRST_ANSWER_ROW):
        sheet.put(row, label, cell, sign)


def _in_unit_of(term: Document, reading: Reading) -> Reading:
    factor = term.get("instrument_unit_factor", 1)
    if factor is None:
        return Reading(Input(0), Input(0))
    absolute = reading.absolute
    if factor == 1 or not isinstance(absolute, Formula):
        return reading
    return reading._replace(absolute=Formula(f"{absolute.text}*{factor}"))


def _uncertainty(variance: str) -> list[Formula]:
    exact, judged = ANSWER.uncertainty_pct, ANSWER.judged_pct
    # As `percent_decimals`: more decimals for as long as rounding would land on a possible threshold.
    shown = judged
    for decimals in reversed(range(PERCENT_DECIMALS, JUDGED_DIGITS)):
        shown = f"IF(ROUND({judged},{decimals})<>ROUND({judged},1),ROUND({judged},{decimals}),{shown})"
    return [
        Formula(f"SQRT(MAX({variance},0))"),
        Formula(f"2*{ANSWER.standard_uncertainty}/ABS({ANSWER.quantity})*100"),
        Formula(f"IF({exact}=0,0,ROUND({exact},{JUDGED_DIGITS - 1}-INT(LOG10({exact}))))"),
        Formula(shown, "answer"),
    ]


def _write_budget(sheet: Sheet, figures: Document, model: Model) -> str:
    """Returns the expression for the variance."""
    sheet.start_table(
        _("Contributions"), _("Name"), _("Sensitivity"), _("Standard uncertainty"), _("Contribution")
    )
    names = {term["id"]: term["name"] for term in figures["terms"]}
    budgeted = [key for group in figures["budget"] for key in group["members"]]
    rows = {
        key: sheet.add(names[key], *map(Formula, model.effects[key]), Formula("ABS(B#*C#)"))
        for key in budgeted
    }
    spans = [f"D{rows[group['members'][0]]}:D{rows[group['members'][-1]]}" for group in figures["budget"]]
    # A constant is a group of its own, so that it counts once the reader gives it an uncertainty.
    others = [key for key in names if key not in rows]
    for key in others:
        rows[key] = sheet.add(names[key], *map(Formula, model.effects[key]), Formula("ABS(B#*C#)"))
    groups = [
        *zip((group["name"] for group in figures["budget"]), spans, strict=True),
        *((names[key], f"D{rows[key]}") for key in others),
    ]

    sheet.start_table(
        _("Groups"),
        _("Name"),
        _("Standard uncertainty"),
        note=_("Contributions that share their errors add up. The groups combine as a root sum of squares."),
    )
    first = sheet.next_row
    for name, cells in groups:
        sheet.add(name, Formula(f"SUM({cells})"))
    variance = f"SUMSQ(B{first}:B{sheet.next_row - 1})"
    if not figures["correlations"]:
        return variance

    sheet.start_table(_("Correlations"), _("Inputs"), _("Coefficient"), _("Covariance term"))
    first = sheet.next_row
    for correlation in figures["correlations"]:
        pair = correlation["between"]
        product = "*".join(f"B{rows[key]}*C{rows[key]}" for key in pair)
        sheet.add(", ".join(names[key] for key in pair), Input(correlation["r"]), Formula(f"2*B#*{product}"))
    return f"{variance}+SUM(C{first}:C{sheet.next_row - 1})"


def _write_tiers(
    sheet: Sheet, thresholds: Mapping[str, float | None], is_known: bool, equality_meets: bool
) -> Formula | str:
    if not thresholds:
        return NOTHING
    sheet.start_table(_("Tiers"), _("Tier"), _("Threshold (%)"), _("Met (1) or not (0)"))
    first = sheet.next_row
    compared = Formula(f"IF({ANSWER.judged_pct}{'<=' if equality_meets else '<'}B#,1,0)") if is_known else 0
    for tier, limit in thresholds.items():
        sheet.add(int(tier), *((NOTHING, 1) if limit is None else (limit, compared)))
    last = sheet.next_row - 1
    met = f"C{first}:C{last}"
    return Formula(f'IF(SUM({met})=0,"{NOTHING}",SUMPRODUCT(MAX(A{first}:A{last}*{met})))', "answer")
