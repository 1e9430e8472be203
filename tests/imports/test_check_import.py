import json

import pytest
from django.core.management import call_command

from tests.imports.builders import FILES
from tests.imports.certificates import certificate
from tests.imports.test_reading import log


def printed(capsys, *arguments):
    call_command("check_import", *map(str, arguments))
    return json.loads(capsys.readouterr().out)


def test_rows_are_printed_under_the_samples_column_names(capsys):
    assert printed(capsys, "calibrations", FILES / "calibrations.csv")[1] == {
        "instrument": "FT-101",
        "date": "2023-05-16",
        "laboratory": "Flow Lab",
        "certificate": "C-2301",
        "reference": 1000,
        "reading": 1001.5,
        "expanded_uncertainty_pct": 0.2,
        "coverage_factor": 2,
    }


def test_a_question_gives_status_2_and_names_the_option_that_answers_it(capsys, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(log(amounts=["1,600"]))
    with pytest.raises(SystemExit, match="2"):
        printed(capsys, "deliveries", path)
    output = capsys.readouterr()
    assert not output.out
    assert "--decimal comma" in output.err
    assert printed(capsys, "deliveries", path, "--decimal", "comma")[0]["quantity"] == 1.6


def test_a_certificate_is_printed_a_point_to_a_row(capsys, tmp_path):
    path = tmp_path / "certificate.xml"
    path.write_bytes(certificate())
    assert [(row["certificate"], row["error"]) for row in printed(capsys, "dcc", path)] == [
        ("EX-1", 10),
        ("EX-1", -20),
    ]
