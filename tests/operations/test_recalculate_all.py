import io
import json
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from apps.assessments.models import Version
from apps.audit.models import Event
from apps.calculation import tiers
from apps.jobs.models import Job
from apps.operations import recalculating
from tests.assessments.builders import frozen, in_force
from tests.measurements.builders import one_meter


def recalculate_all(*arguments):
    output = io.StringIO()
    call_command("recalculate_all", *arguments, stdout=output)
    return output.getvalue()


def test_it_takes_the_version_in_force_a_coming_one_and_the_latest(world):
    today = timezone.localdate()
    in_force(world, effective_date=today - timedelta(20))
    wanted = [in_force(world, effective_date=today + timedelta(days)) for days in (0, 20)] + [frozen(world)]
    assert recalculating.current_versions() == [version.pk for version in reversed(wanted)]


@pytest.mark.django_db(transaction=True)
def test_a_corrected_threshold_lists_the_verdicts_that_change_and_alters_nothing(
    world, monkeypatch, settings
):
    monkeypatch.setattr("apps.reports.actions.request_report", lambda **_: None)
    monkeypatch.setattr(recalculating, "VERSIONS_PER_JOB", 1)
    monkeypatch.setattr(recalculating, "JOBS_AT_ONCE", 1)
    # Category A needs tier 2, 5 %. Halved thresholds leave 0.5 % in tier 4 and put 3 % in tier 1.
    for name, pct in (("Close", 3.0), ("Safe", 0.5)):
        installation = world.add_installation(name)
        one_meter(world, installation, pct=pct)
        in_force(world, installation)
    assert "Versions calculated: 2. With a change: 0." in recalculate_all()

    def records():
        return list(Version.objects.order_by("pk").values()), Event.objects.count(), Job.objects.count()

    before, usual = records(), tiers.tier_achieved
    monkeypatch.setattr(tiers, "tier_achieved", lambda pct, *rules, **more: usual(2 * pct, *rules, **more))
    changes = json.loads(recalculate_all("--json"))["changes"]
    assert [(row["installation"], row["field"], row["frozen"], row["now"]) for row in changes] == [
        ("Close", "verdict", "met", "needs-justification"),
        ("Close", "tier_achieved", 2, 1),
    ]
    assert "version 1, approved, 'Boiler gas': verdict met -> needs-justification" in recalculate_all()
    assert records() == before


def test_it_gives_up_and_tidies_up_when_no_worker_answers(world):
    frozen(world)
    # A test's transaction never commits, so no job leaves.
    with pytest.raises(CommandError, match=r"0 of 1 versions\. No worker answered"):
        recalculate_all("--wait=0")
    assert not Job.objects.filter(task__startswith="operations").exists()
