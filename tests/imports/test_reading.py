from datetime import date
from decimal import Decimal as D

import pytest

from apps.imports.reading import read_table

HEADER = "date;supplier;meter;quantity;unit\n"
CLEAN = HEADER + "2026-01-14;Example Oil;007;24980.5;l\n2026-02-03;Example Oil;M-2;1600;l\n"


def rows(data, kind="deliveries", answers=None):
    table = read_table(kind, data.encode() if isinstance(data, str) else data, answers)
    assert table.report.clean, (table.report.problems, table.report.questions)
    return [record.values for record in table.records]


def report(text, kind="deliveries"):
    return read_table(kind, text.encode() if isinstance(text, str) else text).report


def log(*, dates=None, amounts=None, supplier="Example Oil"):
    dates = dates or ["2026-01-14"] * len(amounts or "1")
    amounts = amounts or ["5"] * len(dates)
    return HEADER + "".join(f"{d};{supplier};M-1;{a};l\n" for d, a in zip(dates, amounts, strict=True))


def test_the_clean_file():
    assert rows(CLEAN)[0] == {
        "date": date(2026, 1, 14),
        "ticket": None,
        "supplier": "Example Oil",
        "vehicle": None,
        "meter": "007",
        "quantity": D("24980.5"),
        "unit": "l",
    }


SAVED_AS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(";", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "commas": CLEAN.replace(";", ", "),
    "old line ends": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + CLEAN,
    "titles": "Deliveries, 2026\n\nPrinted;2026-03-01\n" + CLEAN,
    "empty rows": CLEAN.replace("l\n", "l\n;;;;\n  \n"),
    "totals": CLEAN + "Yhteensä;;;26580,5;l\n",
    "totals with a remark": CLEAN.replace("unit", "unit;note") + "Total;;;26580.5;;checked\n",
    "totals with no label": CLEAN + ";;;26580.5;\n",
    "header repeated": CLEAN + HEADER,
    "decimal comma": CLEAN.replace("24980.5", "24\u00a0980,5").replace("1600", "1 600"),
    "thousands points": CLEAN.replace("24980.5", "24.980,5").replace("1600", "1.600"),
    "unit in cells": CLEAN.replace("1600", "1600 L"),
    "unit in heading": CLEAN.replace("quantity;unit", "Amount (litres)").replace(";l\n", "\n"),
    "row of units": CLEAN.replace(";l\n", "\n").replace(";unit\n", "\n;;;[l]\n"),
    "finnish": CLEAN.replace(HEADER, "PVM;Toimittaja;Mittari;Määrä;Yksikkö\n").encode("cp1252"),
    "estonian": CLEAN.replace(HEADER, "Kuupäev;Tarnija;Mõõtur;Kogus;Ühik\n").encode("cp1257"),
    "polish": CLEAN.replace(HEADER, "Data;Dostawca;Przepływomierz;Ilość;J.m.\n").encode("cp1250"),
    "ukrainian": CLEAN.replace(HEADER, "Дата;Постачальник;Лічильник;Кількість;Од. вим.\n")
    .replace(";l\n", ";л\n")
    .encode("cp1251"),
}


@pytest.mark.parametrize("variant", SAVED_AS)
def test_a_file_as_people_save_it_reads_like_the_clean_one(variant):
    assert rows(SAVED_AS[variant]) == rows(CLEAN)


@pytest.mark.parametrize(
    "spelling",
    [
        *("3.2.2026", "03.02.26", "2026/02/03", "20260203", "46056", "2026-02-03T23:30:00+02:00"),
        *("3.2.2026 klo 7.15", "Feb 3rd, 2026", "3. helmikuuta 2026", "3 lutego 2026 r.", "3 лютого 2026 р."),
    ],
)
def test_dates(spelling):
    assert rows(log(dates=[spelling]))[0]["date"] == date(2026, 2, 3)


@pytest.mark.parametrize(
    ("other", "meant"), [("14/01/2026", date(2026, 2, 3)), ("1/14/2026", date(2026, 3, 2))]
)
def test_one_plain_date_settles_the_column(other, meant):
    assert rows(log(dates=["03/02/2026", other]))[0]["date"] == meant


@pytest.mark.parametrize(
    ("data", "key", "column", "meanings"),
    [
        (log(amounts=["1,600"]), "decimal.quantity", "quantity", {"point": 1600, "comma": D("1.6")}),
        (log(amounts=["1.600", "1,5", "2.5"]), "decimal.quantity", "quantity", {"comma": 1600}),
        (log(dates=["03/02/2026"]), "dates.date", "date", {"month-first": date(2026, 3, 2)}),
        (log(dates=["26-01-14"]), "dates.date", "date", {"year-first": date(2026, 1, 14)}),
        (
            log(supplier="Węgiel").encode("cp1250"),
            "encoding",
            "supplier",
            {"cp1250": "Węgiel", "cp1252": "Wêgiel"},
        ),
        (
            CLEAN.replace("quantity;unit", "amount;volume").replace(";l", ";9"),
            "column.quantity",
            "quantity",
            {"E": 9},
        ),
    ],
    ids=range(6),
)
def test_an_ambiguity_is_asked_about(data, key, column, meanings):
    assert [question.key for question in report(data).questions] == [key]
    for answer, meant in meanings.items():
        assert rows(data, answers={key: answer})[0][column] == meant


def test_an_uncertainty_with_no_unit_is_asked_about():
    text = "tag;date;reference;reading;Uncertainty;k\nFT-1;2026-01-14;200;201;0,5;2\n"
    assert [question.key for question in report(text, "calibrations").questions] == ["uncertainty"]
    assert rows(text, "calibrations", {"uncertainty": "absolute"})[0]["absolute_uncertainty"] == 0.5
    assert rows(text.replace("0,5", "0,5 %"), "calibrations")[0]["expanded_uncertainty_pct"] == 0.5


def test_an_unknown_word_is_asked_about_once():
    text = "tag;type\nA;Woltman\nB;WOLTMAN\n"
    [question] = report(text, "instruments").questions
    assert [row["type"] for row in rows(text, "instruments", {question.key: "turbine"})] == ["turbine"] * 2


def test_a_supplier_called_total_is_not_a_row_of_totals():
    assert len(rows(log(supplier="Total"))) == 1
    assert [(p.row, p.column) for p in report(CLEAN + ";Total;M-1;5;l\n").problems] == [(4, "date")]


def test_pasted_cells_with_no_header_keep_their_first_row():
    pasted = '14.1.2026\t"Example" Ltd\tM-1\t5\n15.1.2026\tExample Oil\tM-1\t6\n'
    columns = {"column.date": "A", "column.supplier": "B", "column.meter": "C", "column.quantity": "D"}
    assert [row["supplier"] for row in rows(pasted, answers=columns)] == ['"Example" Ltd', "Example Oil"]


@pytest.mark.parametrize(
    ("data", "row", "column", "cause"),
    [
        *[(log(amounts=["5", bad]), 3, "quantity", "not a number") for bad in ("NaN", "1,2,3", "12 34")],
        (log(amounts=["10³"]), 2, "quantity", "³"),
        (log(amounts=["-5"]), 2, "quantity", "above zero"),
        (log(amounts=["1e999"]), 2, "quantity", "too large"),
        (log(amounts=["5 kg"]), 2, "quantity", "“kg”"),
        (log(amounts=[""]), 2, "quantity", "needed"),
        (log(dates=["31.02.2026"]), 2, "date", "not a date"),
        (log(dates=["14/01/2026", "15/01/2026", "01/16/2026"]), 4, "date", "another order"),
        (log(supplier="#REF!"), 2, "supplier", "spreadsheet error"),
        (log(supplier="x" * 201), 2, "supplier", "longer than 200"),
        (CLEAN.replace("007", "1,23457E+11"), 2, "meter", "shortened"),
        (CLEAN.replace(";l\n", ';"l\n', 1), 2, "", "quotation mark"),
        ("date,supplier,meter,quantity\n2026-01-14,A,M,24,5\n", 2, "", "more cells"),
        (log(supplier="Määrä").encode() + b"\xe4", 3, "", "encoding"),
        (HEADER, None, "", "no rows"),
        (b"%PDF-1.7", None, "", "not a table"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_problems_name_the_place_and_the_cause(data, row, column, cause):
    [problem] = report(data).problems
    assert (problem.row, problem.column) == (row, column)
    assert cause in problem.message


def test_a_file_of_errors_lists_a_hundred_and_counts_the_rest():
    result = report(log(amounts=["many"] * 250))
    assert (len(result.problems), result.problem_count) == (100, 250)


def test_an_error_limit_that_looks_like_a_fraction_is_asked_about():
    text = "tag;type;mpes_pct\nA;turbine;0,015\n"
    assert [question.key for question in report(text, "instruments").questions] == ["percent.mpes_pct"]
    assert rows(text, "instruments", {"percent": "percent"})[0]["mpes_pct"] == D("0.015")
