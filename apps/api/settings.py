"""Settings of the REST API, which the site's settings take over."""

from typing import Any

API_APPS = ["rest_framework", "drf_spectacular", "drf_spectacular_sidecar"]
REST_FRAMEWORK: dict[str, Any] = {}
SPECTACULAR_SETTINGS: dict[str, Any] = {}
