"""Workbooks as LibreOffice calculates them."""

import io
import re
import subprocess
import zipfile

from python_calamine import CalamineWorkbook

from tests.tools import program


def recalculated(workbooks, folder):
    """By name, each workbook's sheets as lists of rows."""
    for name, content in workbooks.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "ods", "--outdir", folder]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    books = {name: CalamineWorkbook.from_path(folder / f"{name}.ods") for name in workbooks}
    return {
        name: [book.get_sheet_by_name(sheet).to_python() for sheet in book.sheet_names]
        for name, book in books.items()
    }


def with_number_changed(content, sheet_number, old, new):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name == f"xl/worksheets/sheet{sheet_number}.xml":
                part, count = re.subn(rf'(s="\d+"><v>){old}(</v>)'.encode(), rf"\g<1>{new}\2".encode(), part)
                assert count == 1
            target.writestr(name, part)
    return changed.getvalue()
