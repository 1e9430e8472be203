import io
import random
import struct
import zipfile

import pytest
import xlsxwriter

from apps.imports.reading import limits, read_table
from tests.imports.builders import FILES
from tests.imports.test_reading import report, rows


def workbook(**sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name, fill in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["tag", "type", "mpes_pct"])
            sheet.write_row(1, 0, [name, "turbine", 1.5])
            fill(sheet)
    return stream.getvalue()


def repacked(name, member, change):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(FILES / name) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for item in source.namelist():
            target.writestr(item, change(source.read(item)) if item == member else source.read(item))
    return stream.getvalue()


def refusal(data):
    [problem] = report(data, "instruments").problems
    return str(problem)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_cells_mean_what_the_spreadsheet_shows(extension):
    """The files have a cover sheet, a title, totals, per-cent formats and 4417 formatted as 004417."""
    clean = rows((FILES / "instruments.csv").read_bytes(), "instruments")
    assert (clean[0]["serial_number"], clean[0]["mpes_pct"]) == ("004417", 1.5)
    assert rows((FILES / f"instruments.{extension}").read_bytes(), "instruments") == clean


def test_two_sheets_that_fit_are_asked_about():
    data = workbook(East=id, West=id)
    assert [question.key for question in report(data, "instruments").questions] == ["sheet"]
    assert rows(data, "instruments", {"sheet": "West"})[0]["tag"] == "West"


@pytest.mark.parametrize("bare", ["0,015", 0.015])
def test_a_fraction_that_may_have_lost_its_per_cent_format_is_asked_about(bare):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0.0%"})
        for number, row in enumerate([["tag", "type", "mpes_pct"], ["A", "scale"], ["B", "scale"]]):
            sheet.write_row(number, 0, row)
        sheet.write(1, 2, bare, percent if isinstance(bare, str) else None)
        sheet.write(2, 2, "2 %" if isinstance(bare, str) else 0.02, percent)
    data = stream.getvalue()
    assert [question.key for question in report(data, "instruments").questions] == ["percent.mpes_pct"]
    assert [row["mpes_pct"] for row in rows(data, "instruments", {"percent": "fraction"})] == [1.5, 2]


def test_an_error_cell_is_not_taken_for_an_empty_one():
    data = workbook(A=lambda sheet: sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!"))
    assert refusal(data).startswith("Row 2, column “mpes_pct”")


def test_a_stray_cell_in_the_far_corner_is_refused_before_memory_is_spent():
    assert "more than" in refusal(workbook(A=lambda sheet: sheet.write(1_000_000, 16_000, 1)))


def test_repeated_rows_are_counted_before_they_are_unfolded():
    row = (
        b'<table:table-row table:number-rows-repeated="900000000"><table:table-cell office:value-type="float"'
    )
    row += b' office:value="1"/></table:table-row></table:table>'
    data = repacked("instruments.ods", "content.xml", lambda xml: xml.replace(b"</table:table>", row))
    assert "more than 500000 rows" in refusal(data)


@pytest.mark.parametrize(("name", "member"), [("xlsx", "xl/sharedStrings.xml"), ("ods", "content.xml")])
def test_entities_are_refused(name, member):
    declared = b'?><!DOCTYPE a [<!ENTITY b "c">]>'
    assert "entities" in refusal(
        repacked(f"instruments.{name}", member, lambda xml: xml.replace(b"?>", declared, 1))
    )


def test_an_archive_that_unpacks_hugely_is_refused_even_if_it_understates_its_size(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    member = "xl/sharedStrings.xml"
    data = bytearray(repacked("instruments.xlsx", member, lambda xml: xml + b" " * 2 * limits.MEGABYTE))
    assert "unpacks to more than 1 MB" in refusal(bytes(data))
    directory_entry = data.rindex(member.encode()) - 46
    struct.pack_into("<I", data, directory_entry + 24, 500)
    assert "damaged" in refusal(bytes(data))


def test_an_oversize_file_is_refused():
    assert "larger than 50 MB" in refusal(b"a" * (limits.FILE_BYTES + 1))


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods", "csv"])
def test_damage_gives_a_message_and_never_a_crash(extension):
    original, dice = (FILES / f"instruments.{extension}").read_bytes(), random.Random(1)
    refused = 0
    for _attempt in range(60):
        data = bytearray(original)
        for _byte in range(5):
            data[dice.randrange(len(data))] = dice.randrange(256)
        table = read_table("instruments", bytes(data))
        assert table.records or not table.report.clean
        refused += not table.report.clean
    assert refused
