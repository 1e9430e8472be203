"""Pages remember the records' digest, and must still notice all that makes a result stale."""

from datetime import timedelta
from unittest import mock

import pytest
from django.core.management import call_command

from apps.accounts.models import Organisation
from apps.assessments import actions
from apps.assessments.draft import ShownDraft
from apps.core.errors import Refused
from apps.installations.models import Memo
from tests.assessments.builders import ready_draft
from tests.instruments.builders import add_calibration, in_days
from tests.reviews.builders import change
from tests.world import World


def is_shown_as_current(world):
    return ShownDraft(world.installation).is_current


def test_a_fresh_result_is_known_to_be_current_without_reading_the_records(world, django_assert_num_queries):
    ready_draft(world)
    with django_assert_num_queries(3):  # the job, the installation, the memo
        assert is_shown_as_current(world)


def test_a_write_that_changes_the_inputs_is_noticed_and_so_is_its_undoing(world):
    ready_draft(world)
    meter = world.installation.instruments.get()
    location = meter.location
    change(meter, world.editor, location="Boiler 2")
    assert not is_shown_as_current(world)
    change(meter, world.editor, location=location)
    assert is_shown_as_current(world)
    add_calibration(world, meter)
    assert not is_shown_as_current(world)


def test_a_verification_that_lapses_overnight_is_noticed(world):
    ready_draft(world)
    last_day = world.installation.instruments.get().verified_until_date
    for day, is_current in ((in_days(1), True), (last_day, True), (last_day + timedelta(1), False)):
        with mock.patch("django.utils.timezone.localdate", return_value=day):
            assert is_shown_as_current(world) == is_current


@pytest.mark.parametrize("role", ["operator", "authority"])
def test_an_organisations_new_name_is_noticed(world, role):
    ready_draft(world)
    Organisation.objects.filter(pk=getattr(world, role).pk).update(name="Example of a new name")
    assert not is_shown_as_current(world)


def test_a_freeze_trusts_no_memo(world):
    ready_draft(world)
    world.installation.instruments.update(location="Elsewhere")  # behind the history's back
    assert is_shown_as_current(world)
    with pytest.raises(Refused, match="out of date"):
        actions.freeze(installation=world.installation, by=world.editor)


def test_an_upgrade_forgets_them(transactional_db):
    ready_draft(World())
    assert Memo.objects.exists()
    call_command("migrate", verbosity=0)
    assert not Memo.objects.exists()
