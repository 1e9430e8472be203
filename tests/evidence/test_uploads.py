import io
import random
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.core.errors import Refused
from apps.evidence.allowed import EXTENSIONS, check_upload

# Saved by LibreOffice.
SAVED = {path.suffix[1:]: path.read_bytes() for path in (Path(__file__).parent / "files").iterdir()}
TABLE = "Прилад;Похибка\r\nFT-101;<0,5\r\n"
JUNK = random.Random(1).randbytes(3000)


def picture(kind):
    buffer = io.BytesIO()
    Image.new("RGB", (20, 20)).save(buffer, kind)
    return buffer.getvalue()


def excel_workbook():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as workbook:
        workbook.add_worksheet().write(0, 0, "FT-101")
    return buffer.getvalue()


def repacked(content, first):
    """The archive with another part in front of its own, which come in reverse order."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(buffer, "w") as target:
        target.writestr(first, JUNK * 5)
        for name in reversed(source.namelist()):
            target.writestr(name, source.read(name))
    return buffer.getvalue()


def package(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return buffer.getvalue()


WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
DOCX = package(
    {
        "[Content_Types].xml": f'<Types><Override PartName="/main.xml" ContentType="{WORD}"/></Types>',
        "main.xml": "<document/>",
    }
)
ODT = package({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<document-content/>"})
ACCEPTED = {
    "letter.docx": DOCX,
    "letter.odt": ODT,
    **{f"saved.{extension}": content for extension, content in SAVED.items()},
    "excel.XLSX": excel_workbook(),
    "with a picture.docx": repacked(DOCX, "word/media/image1.jpeg"),
    "padded.pdf": SAVED["pdf"] + bytes(4096),
    "plate.png": picture("PNG"),
    "plate.jpg": picture("JPEG"),
    **{
        f"{x}.csv": TABLE.encode(x)
        for x in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")
    },
    "starts like a program.txt": b"MZ-4 flow meter, checked\n",
    "certificate.xml": b'<?xml version="1.0"?><c:certificate xmlns:c="urn:example"><c:body/></c:certificate>',
    "wide.xml": '<?xml version="1.0" encoding="UTF-16"?><a>ä</a>'.encode("utf-16"),
}
IMPOSTORS = {
    "html": b"<!DOCTYPE html>\n<html><body>Example</body></html>",
    "utf-16 html": "<HTML><p>Example</p></HTML>".encode("utf-16"),
    "script": b"<script>alert(1)</script>",
    "svg": b'<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>',
    "windows program": b"MZ\x90\x00\x03\x00\x00\x00" + JUNK,
    "linux program": b"\x7fELF\x02\x01\x01" + bytes(200),
    "shell script": b"#!/bin/sh\necho example\n",
    "junk": JUNK,
    "zeros": bytes(500),
    "junk after a pdf's mark": b"%PDF-1.7\n" + JUNK,
    "junk after a utf-16 mark": b"\xff\xfe" + JUNK,
    "junk after a zip's mark": b"PK\x03\x04" + JUNK,
}
REFUSED = {
    "cut.pdf": SAVED["pdf"][:2000],
    "cut.png": picture("PNG")[:45],
    "workbook.docx": SAVED["xlsx"],
    "text.ods": ODT,
    "macro.xlsx": repacked(SAVED["xlsx"], "xl/vbaProject.bin"),
    "macro.ods": repacked(SAVED["ods"], "Basic/Standard/Module1.xml"),
    "entity.xml": b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "nested.xml": b'<a><h:script xmlns:h="http://www.w3.org/1999/xhtml"/></a>',
    "page.html": b"Example",
    "empty.txt": b"",
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    upload = SimpleUploadedFile(name, ACCEPTED[name], "text/html")
    assert "html" not in check_upload(upload)
    assert upload.read() == ACCEPTED[name]


@pytest.mark.parametrize("kind", IMPOSTORS)
def test_no_name_gets_it_in(kind):
    for extension in EXTENSIONS:
        with pytest.raises(Refused, match="not what its name says"):
            check_upload(SimpleUploadedFile(f"certificate.{extension}", IMPOSTORS[kind]))


@pytest.mark.parametrize("name", REFUSED)
def test_refused_by_name(name):
    with pytest.raises(Refused, match=name):
        check_upload(SimpleUploadedFile(name, REFUSED[name]))


def test_size_limit(settings):
    settings.MAX_UPLOAD_BYTES = 10
    assert check_upload(SimpleUploadedFile("a.txt", b"x" * 10)) == "text/plain"
    with pytest.raises(Refused, match="larger than the limit"):
        check_upload(SimpleUploadedFile("a.txt", b"x" * 11))
