"""The case's JSON Schema. Write it with `python -m apps.calculation.schema > docs/case.schema.json`."""

import json
from typing import Any

from .case import Case


def case_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Case.model_json_schema()


if __name__ == "__main__":
    print(json.dumps(case_schema(), indent=2))
