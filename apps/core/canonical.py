"""One spelling for each JSON document, so that equal documents have equal hashes."""

import hashlib
import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

Document = dict[str, Any]


def canonical_json(document: Any) -> str:
    return json.dumps(document, cls=DjangoJSONEncoder, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(document: Any) -> str:
    return hashlib.sha256(canonical_json(document).encode()).hexdigest()
