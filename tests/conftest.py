import pytest
from django.core.cache import cache
from django.test import TransactionTestCase
from django.utils import translation

from apps.core.guards import remove_guards
from tests.world import World


@pytest.fixture
def world(db):
    return World()


@pytest.fixture
def run_jobs(django_capture_on_commit_callbacks):
    """Jobs are queued on commit, which a test's transaction never reaches: `with run_jobs(): ...`."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture(autouse=True)
def _forget_process_state():
    yield
    translation.deactivate()
    cache.clear()


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    """The database refuses to delete permanent rows. The flush puts the guards back when it is done."""
    flush = TransactionTestCase._fixture_teardown

    def unguarded_flush(self):
        remove_guards()
        flush(self)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", unguarded_flush)
        yield
