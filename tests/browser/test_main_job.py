"""From an empty database to an approved PDF in each role's hands, by keyboard alone."""

from datetime import timedelta

import pypdf
from django.utils import timezone
from playwright.sync_api import expect

from apps.accounts.actions.joining import setup_link
from apps.assessments.models import Version
from tests.browser.person import Person
from tests.world import PASSWORD


def create_account(person, name):
    person.type("Your name", name)
    person.type("Password", PASSWORD)
    person.type("Repeat the password", PASSWORD)
    person.press("Create account")


def set_up_site(new_page):
    administrator = Person(new_page())
    administrator.page.goto(setup_link())
    administrator.type("E-mail address", "administrator@example.org")
    create_account(administrator, "Example administrator")
    for kind, name in (
        ("Operator", "Heat"),
        ("Competent authority", "Authority"),
        ("Verifying body", "Verification"),
    ):
        administrator.page.goto("/")
        administrator.follow("Add an organisation")
        administrator.type("Name", f"Example {name}")
        administrator.tick(f"{kind}:")
        administrator.press("Create")
        administrator.type("E-mail address", f"{name.lower()}@example.org")
        administrator.press("Invite")
        person = Person(new_page())
        person.page.goto(administrator.page.locator("#invitation-link").inner_text())
        create_account(person, f"Example person of {name}")
        yield person


def create_installation(operator):
    operator.follow("Installations")
    operator.follow("New installation")
    operator.type("Name", "Example boiler house")
    operator.type("Permit number", "EX-7")
    operator.type("Monitoring plan", "MP 3")
    operator.choose("Competent authority", "Example")
    operator.type("Average annual emissions", "30,000")
    operator.unfold("More:")
    operator.type("Registry number", "EX-REG-7")
    operator.press("Create installation")
    operator.sees("can be read in two ways")
    operator.type("Average annual emissions", "30 000")
    operator.press("Create installation")

    operator.type("Name", "Gasoil")
    expect(operator.page.locator("#requirement")).to_contain_text("A category A installation needs")
    operator.press("Add and continue")
    operator.sees("needs tier 2")


def add_instrument(operator, tag, kind):
    operator.follow("Instruments")
    operator.follow("Add instrument")
    operator.type("Tag", tag)
    operator.choose("Type", kind)


def register_instruments(operator):
    add_instrument(operator, "Trucks", "Oval gear")
    operator.choose("Medium", "Viscous")
    operator.tick("A trade partner")
    operator.type("Trade partner", "Example Fuels")
    operator.press("Add and continue")
    operator.answer("Is it officially verified", "Yes")
    operator.type("Legal limit in service", "0,5")
    operator.type("National rule that sets", "Example Metrology Act")
    operator.tick("I have checked this limit")
    operator.type_date("Verification valid until", timezone.localdate() + timedelta(400))
    operator.upload("Certificate of legal verification", "trucks.pdf")
    operator.press("Save and use the simplest route")
    operator.sees("CT-1")

    for tag, kind, pct in (("Sampling", "Sampling", "3"), ("Gauge", "Level gauge", "2.5")):
        add_instrument(operator, tag, kind)
        operator.press("Add and continue")
        if tag == "Gauge":
            operator.answer("Is it officially verified", "No")
            operator.answer("Does the maker state", "No")
        operator.answer("Do you have an overall uncertainty", "Yes")
        operator.type("Overall uncertainty (%)", pct)
        operator.upload("Evidence for the full assessment", f"{tag}.pdf")
        operator.press("Save and use the simplest route")
        operator.sees("CO-3")

    operator.follow("Record calibration")
    operator.type_date("Date", timezone.localdate() - timedelta(10))
    operator.upload("Calibration certificate", "calibration.pdf")
    for number, (reference, reading) in enumerate((("10 000", "10 020"), ("40 000", "40 100")), start=1):
        operator.type(f"Point {number}: Reference value", reference)
        operator.type(f"Point {number}: Reading as found", reading)
        operator.type(f"Point {number}: Expanded uncertainty", "0,2")
    operator.press("Save")
    operator.sees("0.45 %")


def enter_example_7(operator):
    operator.follow("Source streams")
    operator.follow("Gasoil")
    operator.follow("Deliveries with a tank")
    deliveries, tank, density = (
        operator.page.get_by_role("group", name=name, exact=True)
        for name in ("Deliveries", "Tank", "Density")
    )
    operator.choose("Measured with", "Trucks", deliveries)
    operator.type("Each delivery", "25 000")
    operator.type("Deliveries a year", "30")
    operator.tick("The readings are independent")
    operator.type("Why they are independent", "Each truck has its own meter.", deliveries)
    operator.choose("Measured with", "Gauge", tank)
    operator.type("Capacity", "40000")
    operator.choose("Measured with", "Sampling", density)
    operator.type("Typical value", "0,84")
    expect(operator.page.locator("#live-summary")).to_contain_text("3.007 %")
    operator.press("Save")


def submit(operator):
    operator.follow("Assessment")
    operator.sees("1 thing to put right first")
    operator.follow("Put right")
    operator.answer("Do you have an instrument of your own", "No")
    operator.answer("Do you take the amounts from invoices", "No")
    operator.press("Save")
    operator.press("Submit")
    operator.sees("Version 1 is frozen")


def return_and_approve(officer, operator):
    officer.follow("Tierproof")
    officer.follow("Example boiler house")
    officer.tick("Return for amendment")
    officer.type("Reason", "Say which plan this supports.")
    officer.press("Decide")

    operator.follow("Overview")
    operator.follow("Read its comments")
    operator.sees("Say which plan this supports.")
    operator.follow("Revise as a new version")
    operator.press("Calculate")
    operator.type("Cover note", "It supports MP 3.")
    operator.press("Submit")

    officer.follow("Tierproof")
    officer.follow("Example boiler house")
    officer.press("unflagged section")
    officer.tick("Approve")
    officer.press("Decide")
    expect(officer.page.get_by_role("heading", level=1)).to_contain_text("Version 2 Approved")


def test_the_main_job(transactional_db, new_page):
    operator, officer, verifier = set_up_site(new_page)
    create_installation(operator)
    register_instruments(operator)
    enter_example_7(operator)
    submit(operator)
    return_and_approve(officer, operator)
    approved, returned = Version.objects.all()
    assert (returned.status, returned.documents.fingerprint) == ("returned", returned.fingerprint)

    assert verifier.page.goto(approved.get_absolute_url()).status == 404
    operator.follow("Verifiers")
    operator.choose("Verifying body", "Example")
    operator.press("Give access")
    verifier.follow("Tierproof")
    verifier.follow("Example boiler house")
    verifier.sees("3.007 %")
    expect(verifier.page.locator("main form")).to_have_count(0)

    for person in (operator, officer, verifier):
        person.page.goto(approved.get_absolute_url())
        report = pypdf.PdfReader(person.download(person.page.locator("a#file-report")))
        text = " ".join(" ".join(page.extract_text() for page in report.pages).split())
        for expected in ("3.007 %", "Tier 2", "CT-1", "Approved", "trucks.pdf", approved.fingerprint):
            assert expected in text
