from playwright.sync_api import expect

from apps.reports.package import verify_package
from tests.assessments.builders import frozen
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements.builders import one_meter
from tests.world import pdf_upload


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()


def test_a_verifier_traces_a_figure_to_its_certificate_and_takes_the_package(world, page_of):
    meter = add_instrument(world, "FT-101", "calibration", pct=1.2)
    one_meter(world, instrument=meter)
    version = frozen(world)
    add_calibration(world, meter, result_pct=0.9, date=in_days(-1), certificate="LATER-2")

    page = page_of(world.verifier)
    page.goto(world.installation.get_absolute_url())
    page.get_by_role("link", name="Boiler gas").first.click()
    stream = page.locator("#stream-boiler-gas")
    expect(stream).to_contain_text("1.2 %")
    expect(page.get_by_role("button", name="Recall")).to_have_count(0)

    stream.get_by_role("link", name="FT-101").first.click()
    instrument = page.locator(":target")
    expect(instrument.get_by_role("heading", name="FT-101")).to_be_in_viewport()
    expect(instrument).to_contain_text("C-1")
    expect(instrument).to_contain_text("0.6 %")
    expect(instrument).not_to_contain_text("LATER-2")
    certificate = downloaded(page, instrument.get_by_role("link", name="certificate.pdf"))
    assert certificate == pdf_upload().read()

    assert downloaded(page, page.get_by_role("link", name="Download Report")).startswith(b"%PDF")
    page.get_by_role("button", name="Prepare Evidence package").click()
    link = page.get_by_role("link", name="Download Evidence package")
    expect(link).to_be_focused()
    package = verify_package(downloaded(page, link))
    assert package.manifest.fingerprint == version.fingerprint
    assert certificate in map(package.archive.read, package.manifest.evidence.values())

    page.get_by_role("link", name="Recalculate").click()
    expect(page.get_by_role("heading", name="The result agrees")).to_be_visible()
    expect(page.locator("main")).to_contain_text(version.engine_version)
