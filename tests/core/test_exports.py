import csv
import io
import zipfile

import pytest

from apps.core.exports import download, unescape_csv_text, write_csv, write_xlsx


@pytest.mark.parametrize("text", ["=1+1", "+1", "-x", "@SUM(A1)", "\t=1", "'quoted"])
def test_text_that_a_spreadsheet_would_run_is_escaped_and_can_be_restored(text):
    _, (cell, number) = csv.reader(io.StringIO(write_csv(["a", "b"], [[text, -1.5]]).decode("utf-8-sig")))
    assert (cell, number) == (f"'{text}", "-1.5")
    assert unescape_csv_text(cell) == text


def test_a_workbook_holds_text_as_text():
    with zipfile.ZipFile(io.BytesIO(write_xlsx(["name"], [["=1+1"]]))) as workbook:
        assert b"<f>" not in workbook.read("xl/worksheets/sheet1.xml")
        assert b"=1+1" in workbook.read("xl/sharedStrings.xml")


def test_a_file_name_cannot_add_a_header():
    response = download('a"\r\nSet-Cookie: x.csv', b"", "text/csv")
    assert response["Content-Disposition"] == 'attachment; filename="a\\" Set-Cookie: x.csv"'
