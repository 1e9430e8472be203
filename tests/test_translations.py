"""The catalogues hold every string of the source, whole and with its placeholders."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from babel.messages.pofile import read_po
from django.conf import settings

from tests.tools import program

LANGUAGES = [code for code, _name in settings.LANGUAGES if code != "en"]
PLACEHOLDER = re.compile(r"%\([^)]*\)[sd]|%[sd]|</?[a-z]+[^>]*>")


def messages_in(folder, language):
    with (folder / "locale" / language / "LC_MESSAGES" / "django.po").open("rb") as file:
        return [message for message in read_po(file) if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return set(PLACEHOLDER.findall(text.replace("%%", "")))


@pytest.fixture(scope="module")
def source_strings(tmp_path_factory):
    program("xgettext")
    copy = tmp_path_factory.mktemp("source")
    for folder in ("apps", "config", "templates"):
        shutil.copytree(
            settings.BASE_DIR / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    (copy / "locale").mkdir()
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    subprocess.run(
        [sys.executable, "-m", "django", "makemessages", "-l", "fi"], cwd=copy, env=environment, check=True
    )
    return {(message.context, message.id) for message in messages_in(copy, "fi")}


def test_there_are_five_languages():
    assert sorted(LANGUAGES) == ["et", "fi", "pl", "uk"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_catalogue_follows_the_source(language, source_strings):
    listed = {(message.context, message.id) for message in messages_in(settings.BASE_DIR, language)}
    assert listed == source_strings, "run `make messages`"


@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_is_missing_or_fuzzy(language):
    messages = messages_in(settings.BASE_DIR, language)
    assert [message.id for message in messages if message.fuzzy or not all(forms(message.string))] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_placeholders_are_those_of_the_english(language):
    faults = []
    for message in messages_in(settings.BASE_DIR, language):
        expected = [placeholders(form) for form in forms(message.id)]
        for text in forms(message.string):
            stray = "python-format" in message.flags and "%" in PLACEHOLDER.sub("", text.replace("%%", ""))
            if stray or placeholders(text) not in expected:
                faults.append(text)
    assert faults == []


def test_a_ukrainian_date_brings_its_own_full_stop():
    stop_after_a_date = re.compile(r"%\((date|start|last)\)s(</strong>)?\.")
    texts = [text for message in messages_in(settings.BASE_DIR, "uk") for text in forms(message.string)]
    assert list(filter(stop_after_a_date.search, texts)) == []
