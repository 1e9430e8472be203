"""Statements on their way through a real calculation and submission."""

import pytest

from apps.assessments.actions import freeze
from apps.assessments.draft import Draft
from apps.core.errors import Refused
from apps.statements.actions import remove_statement
from tests.assessments.builders import calculated, frozen
from tests.measurements.builders import one_meter
from tests.statements.builders import justify
from tests.world import client_of


def test_a_missed_tier_is_submitted_only_after_following_its_blocker(world):
    one_meter(world, pct=6)
    [blocker] = calculated(world).blockers
    with pytest.raises(Refused):
        freeze(installation=world.installation, by=world.editor)
    client_of(world.editor).post(blocker.url, {"ground": "infeasible", "explanation": "No room for a meter."})
    assert Draft(world.installation).is_stale
    version = frozen(world)
    remove_statement(statement=world.installation.justifications.get(), by=world.editor)
    assert "No room for a meter." in client_of(world.officer).get(version.get_absolute_url()).text


@pytest.mark.parametrize(("pct", "status"), [(6, 200), (1, 404)])
def test_the_authority_gets_a_justifications_file_only_where_it_is_needed(world, pct, status):
    attachment = world.attach(justify(one_meter(world, pct=pct), world.editor), name="quotation.pdf")
    address = f"{frozen(world).documents.files_url}{attachment.file_id}/"
    assert client_of(world.officer).get(address).status_code == status
