"""The command, the schema and the manual stay true to the code."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from apps.calculation import assess
from apps.calculation.findings import SEVERITIES
from apps.calculation.rulebooks import catalogue
from apps.calculation.schema import case_schema

from .builders import CASES, example

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/case-format.md").read_text(encoding="utf-8")


@pytest.fixture
def calculate(tmp_path):
    def run(*arguments, stdin=b""):
        command = [sys.executable, ROOT / "manage.py", "calculate", *arguments]
        return subprocess.run(
            command, input=stdin, capture_output=True, env=os.environ | {"DATA_DIR": str(tmp_path)}
        )

    return run


def test_the_command_prints_the_result_and_opens_no_database(calculate, tmp_path):
    done = calculate(CASES / "gd4-example-7.json", "--monte-carlo", "1000", "--seed", "3")
    assert json.loads(done.stdout) == assess(example("gd4-example-7"), 1000, seed=3)
    assert not list(tmp_path.rglob("*.sqlite*"))


def test_the_command_names_each_fault(calculate):
    text = (CASES / "gd4-example-8.json").read_bytes().replace(b'"amount": ', b'"amount": -')
    done = calculate("-", stdin=text)
    assert (done.returncode, done.stdout) == (2, b"")
    assert done.stderr.decode().splitlines() == [
        f"source_streams[0].measurement.lines[{index}].amount: This must be at least 0." for index in (0, 1)
    ]


def test_the_command_names_a_missing_file(calculate, tmp_path):
    done = calculate(tmp_path / "absent.json")
    assert done.returncode == 2
    assert b"absent.json" in done.stderr


def test_the_schema_is_current():
    assert json.loads((ROOT / "docs/case.schema.json").read_text(encoding="utf-8")) == case_schema()


def test_the_rule_datas_texts_are_current():
    path = ROOT / "apps/calculation/rulebooks/texts.py"
    assert path.read_text(encoding="utf-8") == catalogue.texts_module()


def test_the_manual_lists_every_finding_with_its_severity():
    rows = re.findall(r"^\| (.+?) \| (error|warning|note) \|", MANUAL, re.MULTILINE)
    assert {code: severity for cell, severity in rows for code in re.findall("`(.+?)`", cell)} == SEVERITIES


def test_the_manuals_example_calculates():
    document = json.loads(re.search("```json(.+?)```", MANUAL, re.DOTALL).group(1))
    assert assess(document)["source_streams"][0]["verdict"] == "met"
