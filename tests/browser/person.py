"""Someone who uses a page with the keyboard alone: a control that Tab cannot reach fails the test."""

import re

from playwright.sync_api import expect

from tests.world import PDF

MOST_TABS = 250


class Person:
    def __init__(self, page):
        self.page = page

    def reach(self, control):
        expect(control).to_be_visible()
        # Tab reaches one radio button of a group; the arrow keys reach the others.
        is_there = """(control) => document.activeElement === control
            || (control.type === 'radio' && document.activeElement.name === control.name)"""
        for _ in range(MOST_TABS):
            if control.evaluate(is_there):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {control}")

    def field(self, label, within=None):
        """By the beginning of its label."""
        beginning = re.compile(rf"^\s*{re.escape(label)}")
        return (within or self.page).get_by_label(beginning).locator("visible=true").first

    def follow(self, name):
        self._enter(self.page.get_by_role("link", name=name).first)

    def press(self, name, within=None):
        self._enter((within or self.page).get_by_role("button", name=name).first)

    def _enter(self, control):
        self.reach(control)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def unfold(self, summary):
        self.reach(self.page.locator("summary", has_text=summary))
        self.page.keyboard.press("Enter")

    def type(self, label, text, within=None):
        self.reach(self.field(label, within))
        self.page.keyboard.press("Control+A")
        self.page.keyboard.type(text)

    def type_date(self, label, date):
        self.reach(self.field(label))
        self.page.keyboard.type(f"{date:%m%d%Y}")
        expect(self.field(label)).to_have_value(date.isoformat())

    def choose(self, label, beginning, within=None):
        self.reach(self.field(label, within))
        self.page.keyboard.type(beginning)

    def tick(self, label, within=None):
        control = self.field(label, within)
        self.reach(control)
        self.page.keyboard.press("Space")
        for _ in range(5):
            if not control.is_checked():
                self.page.keyboard.press("ArrowDown")
        expect(control).to_be_checked()

    def answer(self, question, answer):
        self.tick(answer, self.page.get_by_role("group", name=question).last)

    def upload(self, label, name, content=PDF):
        self.reach(self.field(label))
        self.field(label).set_input_files({"name": name, "mimeType": "application/pdf", "buffer": content})

    def download(self, control):
        self.reach(control)
        with self.page.expect_download() as download:
            self.page.keyboard.press("Enter")
        return download.value.path()

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text)
