"""An engineer alone on an empty site, with a gas meter's certificate and a list of deliveries, gets a PDF."""

from datetime import date, timedelta
from pathlib import Path

import pypdf
from django.utils import timezone
from playwright.sync_api import expect

from apps.accounts.actions.joining import setup_link
from tests.browser.person import Person
from tests.world import PASSWORD

DELIVERIES = Path(__file__).parents[1] / "imports" / "files" / "deliveries.csv"
# A step that is added to this walk must earn its place.
MOST_PAGES, MOST_FIELDS = 19, 40


class Newcomer(Person):
    """Counts the pages that load and the fields that are filled in."""

    def __init__(self, page):
        super().__init__(page)
        self.pages = self.fields = 0
        page.on("load", self._count_page)

    def _count_page(self, _page):
        self.pages += 1

    def reach(self, control):
        expect(control).to_be_visible()
        control.focus()
        self.fields += control.evaluate("(control) => control.matches('input, select, textarea')")


def set_up(engineer):
    engineer.page.goto(setup_link())
    engineer.type("Your name", "Example engineer")
    engineer.type("E-mail address", "engineer@example.org")
    engineer.type("Password", PASSWORD)
    engineer.type("Repeat the password", PASSWORD)
    engineer.type("Your company", "Example Heat")
    engineer.press("Create account")
    expect(engineer.page.get_by_label("Competent authority")).to_have_count(0)
    engineer.type("Name", "Example boiler house")
    engineer.type("Permit number", "EX-7")
    engineer.type("Monitoring plan", "MP 3")
    engineer.type("Average annual emissions", "30 000")
    engineer.press("Create installation")


def add_stream(engineer, name, kind):
    engineer.type("Name", name)
    engineer.press("Add and continue")
    engineer.sees(kind)


def describe_the_gas(engineer):
    add_stream(engineer, "Natural gas", "Other gaseous")
    engineer.follow("One meter")
    engineer.type("Amount a year", "5 000 000")
    engineer.press("Register new")
    engineer.type("Tag", "GM-1")
    engineer.choose("Type", "Turbine")
    engineer.press("Add and continue")
    engineer.answer("Is it officially verified", "Yes")
    engineer.choose("Accuracy class", "Gas")
    engineer.type("National rule that sets", "Example Metrology Act")
    engineer.tick("I have checked this limit")
    engineer.type_date("Verification valid until", timezone.localdate() + timedelta(400))
    engineer.upload("Certificate of legal verification", "gas-meter.pdf")
    engineer.press("Save and use the simplest route")
    engineer.sees("of 5 000 000 Nm³")
    engineer.press("Save and add another stream")


def describe_the_gasoil(engineer, year):
    add_stream(engineer, "Gasoil", "Commercial")
    engineer.follow("Import a spreadsheet")
    engineer.upload("File", DELIVERIES.name, DELIVERIES.read_bytes().replace(b"2026-", b"%d-" % year))
    engineer.press("Preview")
    engineer.sees("Ready to import")
    engineer.press("Import")
    engineer.follow("Deliveries with a tank")
    engineer.sees("6 deliveries are logged")
    # Below 5 % of the year's quantity, a tank needs no gauge.
    engineer.type("Capacity", "5000")
    density = engineer.page.get_by_role("group", name="Density", exact=True)
    engineer.choose("Measured with", "No", density)
    engineer.type("Typical value", "0.84")
    engineer.type("Expanded uncertainty", "2", density)
    engineer.type("Where the figure comes from", "The suppliers’ data sheets")
    engineer.press("Save and continue")

    for supplier in ("Baltic", "Nordic"):
        engineer.sees(f"Evidence from {supplier}")
        engineer.answer("What has the supplier given you", "Contract")
        engineer.type_date("Valid from", date(year, 1, 1))
        engineer.type_date("Valid until", date(year, 12, 31))
        engineer.type("Maximum permissible error", "0.5")
        engineer.answer("Does the document show", "Yes")
        engineer.upload("Copy of the document", f"{supplier}.pdf")
        engineer.press("Save")


def finalise(engineer):
    engineer.answer("Do you have an instrument of your own", "No")
    engineer.answer("Do you take the amounts from invoices", "No")
    engineer.press("Save")
    engineer.press("Finalise")
    return pypdf.PdfReader(engineer.download(engineer.page.locator("a#file-report")))


def test_from_an_empty_site_to_a_report(transactional_db, new_page):
    engineer = Newcomer(new_page())
    set_up(engineer)
    describe_the_gas(engineer)
    describe_the_gasoil(engineer, timezone.localdate().year)
    report = finalise(engineer)

    text = " ".join(" ".join(page.extract_text() for page in report.pages).split())
    # The gas: twice the 1 % of its class. The gasoil: meters of 49 983, 25 110, 19 381 and 24 760 l at
    # 0.5 % give 0.269 %, and with the density's 2 % that is 2.018 %.
    for expected in ("5 000 000 Nm³ 2 % Tier 3", "100.157 t 2.018 % Tier 3", "gas-meter.pdf", "Nordic.pdf"):
        assert expected in text
    assert report.root_object["/Lang"].startswith("en")
    assert "/StructTreeRoot" in report.root_object
    assert engineer.pages <= MOST_PAGES
    assert engineer.fields <= MOST_FIELDS
