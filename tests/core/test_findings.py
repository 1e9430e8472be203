import json
from pathlib import Path

from apps.calculation import assess
from apps.core.findings import finding_text

CASES = Path(__file__).parent.parent / "calculation" / "cases"


def test_every_finding_of_the_examples_is_written_from_its_code_and_values():
    cases = [path for path in CASES.glob("*.json") if "expected" not in path.name]
    findings = [finding for path in cases for finding in assess(json.loads(path.read_text()))["findings"]]
    assert {"on-threshold", "independence-decides"} <= {finding["code"] for finding in findings}
    for finding in findings:
        assert finding_text({**finding, "message": ""})[:20] == finding["message"][:20]


def test_a_finding_of_another_engine_keeps_its_own_words():
    assert finding_text({"code": "long-gone", "values": {}, "message": "As it was."}) == "As it was."
