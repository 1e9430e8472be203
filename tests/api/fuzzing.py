"""What the two Schemathesis runs share."""

import contextlib
import copy
import os
from functools import cache

import schemathesis
from django.core.wsgi import get_wsgi_application
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from apps.api.schema import openapi_document
from apps.assessments.snapshot import complete, gather
from apps.calculation import CaseError
from apps.installations.models import Installation

SEED = int(os.environ.get("FUZZ_SEED", 0))
CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


@cache
def schema():
    loaded = schemathesis.openapi.from_dict(copy.deepcopy(openapi_document()))
    loaded.config.generation.update(with_security_parameters=False)
    loaded.app = get_wsgi_application()
    return loaded


def assert_still_calculable(installation):
    """Whatever was accepted must give a result, or a fault with its place."""
    with contextlib.suppress(CaseError):
        complete(gather(Installation.objects.get(pk=installation.pk)))


def fuzz(cases, attempt, examples):
    @seed(SEED)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(cases)
    def run(case):
        attempt(case)

    run()
