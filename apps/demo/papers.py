"""One-page PDFs that stand for certificates in the examples. They need none of WeasyPrint's libraries."""

import io

import pydyf
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.text import slugify


def paper(title: str) -> SimpleUploadedFile:
    document = pydyf.PDF()
    font = pydyf.Dictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"})
    text = pydyf.Stream()
    document.add_object(font)
    document.add_object(text)
    for size, height, line in ((18, 760, title), (11, 730, "A fictional document for the Tierproof demo.")):
        text.begin_text()
        text.set_font_size("F1", size)
        text.set_text_matrix(1, 0, 0, 1, 60, height)
        text.show_text_string(line)
        text.end_text()
    page = {
        "Type": "/Page",
        "Parent": document.pages.reference,
        "MediaBox": pydyf.Array([0, 0, 595, 842]),
        "Contents": text.reference,
        "Resources": pydyf.Dictionary({"Font": pydyf.Dictionary({"F1": font.reference})}),
    }
    document.add_page(pydyf.Dictionary(page))
    content = io.BytesIO()
    document.write(content)
    return SimpleUploadedFile(f"{slugify(title)}.pdf", content.getvalue(), "application/pdf")
