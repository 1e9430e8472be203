"""Settings of the REST API, which the site's settings take over."""

from typing import Any

from config.environment import env

API_APPS = ["rest_framework", "drf_spectacular", "drf_spectacular_sidecar"]
API_REQUESTS_PER_MINUTE = env.int("API_REQUESTS_PER_MINUTE", 600)

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["apps.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["apps.api.throttling.PersonThrottle"],
    "DEFAULT_PARSER_CLASSES": ["apps.api.protocol.StrictJsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "apps.api.protocol.AnyAccept",
    "DEFAULT_PAGINATION_CLASS": "apps.api.protocol.Pagination",
    "DEFAULT_SCHEMA_CLASS": "apps.api.schema.EndpointSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "apps.api.errors.handle_exception",
    "NON_FIELD_ERRORS_KEY": "",
    # An error may quote half a surrogate pair, which only an escape can carry.
    "UNICODE_JSON": False,
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Tierproof",
    "DESCRIPTION": (
        "Make a token under *Your account*, then press *Authorize*. "
        "Changing a record takes the `revision` that you read."
    ),
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "apps.api.schema.complete_components",
    ],
}
