import builtins
import http.server
import io
import re
import subprocess
import threading

import pytest
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from apps.assessments.actions import calculate, freeze, recall
from apps.assessments.tasks import calculate_draft
from apps.audit.models import Event
from apps.jobs.models import Job
from apps.reports.models import Report
from apps.reports.printing import print_html
from apps.reports.tasks import make_report
from apps.statements.actions import save_statement
from apps.statements.models import Procedure
from tests.assessments.builders import frozen, ready_draft
from tests.instruments.builders import add_instrument
from tests.measurements.builders import example_7, one_meter
from tests.monitoring.builders import signed_check
from tests.reports.builders import card_of, fetch, pages_of, prepare
from tests.tools import program
from tests.world import client_of


@pytest.fixture
def version(world):
    one_meter(world)
    return frozen(world)


def test_the_report_is_a_tagged_archival_pdf_that_names_its_version_on_every_page(world):
    example_7(world)
    version = frozen(world)
    pdf = fetch(world.officer, card_of(version), "report")
    pages = pages_of(pdf)
    for number, page in enumerate(pages, 1):
        assert version.fingerprint in page
        assert "Version 1 · Submitted" in page
        assert f"{number} / {len(pages)}" in page
    assert "3.007 %" in pages[0]
    assert all(pin.file.sha256 in "".join(pages) for pin in version.files.all())

    reader = PdfReader(io.BytesIO(pdf))
    assert reader.root_object["/Lang"] == "en"
    assert reader.root_object["/MarkInfo"]["/Marked"]
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "A")
    assert ["Gasoil"] in [
        [item.title for item in level] for level in reader.outline if isinstance(level, list)
    ]


def test_a_stream_states_its_tiers_and_a_route_its_reason_once(world):
    example_7(world)
    text = " ".join(pages_of(fetch(world.viewer, card_of(frozen(world)), "report")))
    assert "Expanded uncertainty: 3.007 % · Tier 2 Tier met Tier required: Tier 2 (±5 %)." in text
    assert text.count("Route CO-3") == 2
    assert text.count("Each influence is assessed, and they are combined.") == 1


def test_the_contents_name_the_page_of_each_stream(world):
    names = [f"Gas {letter}" for letter in "ABCDEFGHIJK"]
    meter = add_instrument(world)
    for name in names:
        one_meter(world, name=name, instrument=meter)
    pages = pages_of(fetch(world.viewer, card_of(frozen(world)), "report"))
    [contents] = [page for page in pages if "Contents" in page]
    numbers = [int(number) for number in re.findall(r"\b\d+\b(?= |$)", contents.partition("Contents")[2])]
    starts = [next(at for at, page in enumerate(pages, 1) if f"{name} Combustion" in page) for name in names]
    assert len(set(starts)) > 1
    assert numbers[2 : 2 + len(names)] == starts


def test_instruments_and_their_files_stand_in_the_order_of_their_numbers(world):
    for tag in ("FT-10", "FT-2"):
        one_meter(world, name=f"Gas {len(tag)}", instrument=add_instrument(world, tag))
    text = " ".join(pages_of(fetch(world.viewer, card_of(frozen(world)), "report")))
    assert re.findall(r"(FT-\d+) (?:Turbine meter|verification.pdf)", text) == ["FT-2", "FT-10"] * 2


def test_every_chart_has_a_text_for_screen_readers(world):
    one_meter(world)
    calculate_draft(str(calculate(installation=world.installation, by=world.editor, monte_carlo=True).pk))
    version = freeze(installation=world.installation, by=world.editor)
    reader = PdfReader(io.BytesIO(fetch(world.viewer, card_of(version), "report")))
    texts = [
        tag.get("/Alt") for tag in tags_under(reader.root_object["/StructTreeRoot"]) if tag["/S"] == "/Figure"
    ]
    bar, histogram = texts
    assert (bar, histogram[:9]) == ("100 %", "Histogram")


def tags_under(parent):
    for child in (child.get_object() for child in parent["/K"]):
        if isinstance(child, dict) and "/S" in child:
            yield child
            yield from tags_under(child)


def test_later_edits_do_not_reach_a_versions_report(world, version):
    world.installation.streams.update(name="Renamed later")
    text = "".join(pages_of(fetch(world.editor, card_of(version), "report")))
    assert "Boiler gas" in text
    assert "Renamed later" not in text


def test_users_text_stays_text(world):
    hostile = '<img src=x> "); {{ 7|add:7 }} Żółć Їжак õäš'
    installation = world.add_installation(hostile)
    one_meter(world, installation, name="<b>Gas</b>", description="<style>*{display:none}</style>")
    version = frozen(world, installation)
    pages = pages_of(fetch(world.editor, card_of(version), "report"))
    assert all(hostile in page for page in pages)
    assert "<b>Gas</b>" in pages[0]
    assert "<style>*{display:none}</style>" in "".join(pages)
    disposition = client_of(world.editor).get(f"{card_of(version)}case/")["Content-Disposition"]
    assert disposition.startswith("attachment; filename*=utf-8''img-src-x-7-add-7-")


def test_printing_opens_no_address_and_no_file(tmp_path):
    asked = []

    class Recorder(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    picture = tmp_path / "picture.png"
    Image.new("RGB", (9, 9)).save(picture)
    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        html = (
            f'<link rel="stylesheet" href="{url}/a"><style>@import "{url}/b";</style><img src="{url}/c">'
            f'<svg width="9" height="9"><image href="{url}/d"/></svg><img src="{picture.as_uri()}">'
            f'<link rel="attachment" href="{picture.as_uri()}">Text'
        )
        guarded = PdfReader(io.BytesIO(print_html(html)))
        asked_when_guarded = list(asked)
        # WeasyPrint's own default shows that the page does ask for these.
        plain = PdfReader(io.BytesIO(pytest.importorskip("weasyprint").HTML(string=html).write_pdf()))
        server.shutdown()
    assert (asked_when_guarded, len(guarded.pages[0].images), dict(guarded.attachments)) == ([], 0, {})
    assert {"/a", "/b", "/c"} <= set(asked)
    assert plain.pages[0].images


def test_without_system_libraries_the_card_names_the_command_and_the_rest_works(world, version, monkeypatch):
    real_import = builtins.__import__

    def lacking_pango(name, *args, **kwargs):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *args, **kwargs)

    Report.objects.all().delete()
    with monkeypatch.context() as patch:
        patch.setattr(builtins, "__import__", lacking_pango)
        prepare(world.viewer, card_of(version), "report")
        card = client_of(world.viewer).get(card_of(version)).text
        assert fetch(world.viewer, card_of(version), "workbook").startswith(b"PK")
    assert "apt install libpango" in card
    assert "Try again" in card
    assert fetch(world.viewer, card_of(version), "report").startswith(b"%PDF")


def test_a_report_is_made_ahead_once_for_each_status(world, version, run_jobs):
    with run_jobs():
        recall(version=version, by=world.editor)
    report = Report.objects.get(state="recalled")
    assert report.is_made
    events = Event.objects.count()
    pdfs = {fetch(user, card_of(version), "report") for user in (world.viewer, world.officer, world.verifier)}
    assert len(pdfs) == 1
    assert "Version 1 · Recalled" in pages_of(pdfs.pop())[0]
    assert Job.objects.filter(subject_id=report.pk).count() == 1
    assert Event.objects.count() == events


def test_a_late_job_prints_the_status_that_it_was_asked_for(world, version):
    Report.objects.all().delete()
    client_of(world.viewer).post(card_of(version), {"file": "report"})
    client_of(world.officer).post(card_of(version), {"file": "report"})
    report = Report.objects.get()
    job = Job.objects.get(subject_id=report.pk)
    recall(version=version, by=world.editor)
    make_report(str(job.pk))
    report.refresh_from_db()
    with report.content.open() as file:
        assert "Recalled" not in "".join(pages_of(file.read()))


def test_a_changed_file_is_not_served_but_made_again(world, version):
    fetch(world.viewer, card_of(version), "report")
    with Report.objects.get().content.open("ab") as file:
        file.write(b"x")
    assert client_of(world.viewer).get(f"{card_of(version)}report/").url == version.get_absolute_url()
    assert fetch(world.viewer, card_of(version), "report").rstrip().endswith(b"%%EOF")


def test_the_language_is_chosen_apart_from_the_readers(world, version, settings):
    settings.LANGUAGES = [("en", "English")]
    assert "<select" not in client_of(world.viewer).get(card_of(version)).text
    settings.LANGUAGES = [("en", "English"), ("fi", "Suomi")]
    assert "Suomi" in client_of(world.viewer).get(card_of(version)).text
    pdf = fetch(world.viewer, card_of(version), "report", "fi")
    assert PdfReader(io.BytesIO(pdf)).root_object["/Lang"] == "fi"
    prepare(world.viewer, card_of(version), "report", "xx")
    assert set(Report.objects.values_list("language", flat=True)) == {"en", "fi"}


def test_a_draft_is_marked_on_every_page_and_withdrawn_when_stale(world):
    one_meter(world)
    ready_draft(world)
    card = reverse("reports:draft_downloads", args=[world.installation.pk])
    assert all("DRAFT" in page.replace(" ", "") for page in pages_of(fetch(world.viewer, card, "report")))

    one_meter(world, name="Kiln gas")
    assert client_of(world.viewer).get(f"{card}report/").status_code == 302
    ready_draft(world)
    assert "Kiln gas" in pages_of(fetch(world.viewer, card, "report"))[0]
    assert Report.objects.count() == 1


def test_a_yearly_check_has_its_own_report(world):
    check = signed_check(world)
    card = reverse("reports:check_downloads", args=[check.pk])
    pages = pages_of(fetch(world.verifier, card, "report"))
    assert all(check.fingerprint in page and f"Yearly check {check.year}" in page for page in pages)
    assert str(world.editor) in "".join(pages)
    assert client_of(world.officer).get(f"{card}report/").status_code == 404


def test_answers_longer_than_a_page_lose_no_line(world):
    lines = [f"Line {number}." for number in range(1, 151)]
    meter = add_instrument(
        world, basis="components", calibratable=False, alternative_controls="\n".join(lines)
    )
    one_meter(world, instrument=meter)
    procedure = Procedure(
        installation=world.installation, kind="control", summary="\n".join(lines), responsible="Office"
    )
    save_statement(statement=procedure, by=world.editor)
    text = " ".join(pages_of(fetch(world.viewer, card_of(frozen(world)), "report")))
    assert re.findall(r"Line \d+\.", text) == lines * 2


def test_long_names_push_nothing_off_the_page(world, tmp_path):
    stream = one_meter(world, name="W" * 54)
    world.attach(stream, name=f"{'calibration_certificate_' * 5}.pdf")
    (tmp_path / "report.pdf").write_bytes(fetch(world.viewer, card_of(frozen(world)), "report"))
    boxes = subprocess.check_output([program("pdftotext"), "-bbox", tmp_path / "report.pdf", "-"], text=True)
    right_edges_mm = [float(edge) * 25.4 / 72 for edge in re.findall(r'xMax="([\d.]+)"', boxes)]
    assert max(right_edges_mm) < 210 - 17
