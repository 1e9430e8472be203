"""Building and installing the product as its users do, from a copy of the checkout and with no network."""

import os
import shutil
import sys

from config.locations import BASE_DIR
from tests.operations.processes import environment, run

PIP = (sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")
# A language that the product does not offer, so that this is its only catalogue.
CATALOGUE = r"""
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=(n==1) ? 0 : (n>=2 && n<=4) ? 1 : 2;\n"

msgid "Example"
msgstr "Příklad"

msgid "day"
msgid_plural "days"
msgstr[0] "den"
msgstr[1] "dny"
msgstr[2] "dní"
"""


def copy_of_checkout(target):
    """Only what .dockerignore lets into the image, which shows that it is enough."""
    rules = (BASE_DIR / ".dockerignore").read_text().splitlines()
    for source in (BASE_DIR / rule[1:] for rule in rules if rule.startswith("!")):
        if source.is_dir():
            shutil.copytree(
                source, target / source.name, ignore=shutil.ignore_patterns("__pycache__", "*.mo")
            )
        elif source.exists():
            shutil.copy(source, target)
    add_catalogue(target / "locale")
    return target


def add_catalogue(locale):
    path = locale / "cs/LC_MESSAGES/django.po"
    path.parent.mkdir(parents=True)
    path.write_text(CATALOGUE, "utf-8")
    return path


class Installed:
    """The product in a site-packages of its own. Its dependencies are those that run the tests."""

    def __init__(self, requirement, folder):
        self.packages = folder / "site-packages"
        run(*PIP, "install", *OFFLINE, "--target", self.packages, requirement, env=environment(HOME=folder))

    def environment(self, **variables):
        env = environment(PYTHONPATH=self.packages, **variables)
        return {**env, "PATH": f"{self.packages / 'bin'}{os.pathsep}{env['PATH']}"}

    def tierproof(self, *arguments, home, status=0, **variables):
        return run(
            "tierproof", *arguments, status=status, cwd=home, env=self.environment(HOME=home, **variables)
        )
