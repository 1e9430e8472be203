import math

import pytest
from django.urls import reverse

from apps.audit.models import Event
from tests.assessments.builders import calculated
from tests.assessments.test_folds import folds_of, unfolded
from tests.measurements.builders import example_7
from tests.world import client_of


@pytest.fixture
def gasoil(world):
    return example_7(world)


def url_of(name, stream):
    return reverse(f"insights:{name}", args=[stream.installation_id, stream.pk])


def test_density_must_be_better_than_2_49_for_tier_3(world, gasoil):
    page = client_of(world.viewer).get(url_of("improve", gasoil)).text
    assert "Must be better than 2.49 % for tier 3" in page
    assert page.count("Cannot get there alone") == 2


def test_what_if_leaves_the_draft_alone(world, gasoil):
    draft, events = calculated(world), Event.objects.count()
    answers = {"instrument:density-sampling": "1,0", "size:stock": "80 000"}
    trial = client_of(world.editor).get(url_of("improve", gasoil), answers).context["trial"]

    volume_pct = math.sqrt(2 * (80_000 * 2.5) ** 2 + 30 * (25_000 * 0.5) ** 2) / 750_000
    assert (trial["uncertainty_pct"], trial["tier_achieved"]) == (pytest.approx(math.hypot(volume_pct, 1)), 4)
    assert draft.is_current and Event.objects.count() == events


def test_monte_carlo_is_repeatable_and_goes_stale(world, gasoil, run_jobs):
    client, url = client_of(world.editor), url_of("monte_carlo", gasoil)
    checks = []
    for seed in (1, 1, 2):
        with run_jobs():
            client.post(url, {"trials": 100_000, "seed": seed})
        checks.append(client.get(url).context["job"].result["figures"]["monte_carlo"])
    assert checks[0] == checks[1] != checks[2]
    assert checks[0]["uncertainty_pct"] == pytest.approx(3.007 * 1.96 / 2, rel=0.02)
    assert "This result is out of date" not in client.get(url).text

    world.installation.instruments.filter(tag="Truck meters").update(legal_mpes_pct=1)
    assert "This result is out of date" in client.get(url).text


def test_the_assessment_can_carry_the_check(world, gasoil):
    calculated(world, monte_carlo=True)
    client = client_of(world.editor)
    page = unfolded(client, folds_of(client, reverse("assessments:draft", args=[world.installation.pk])))
    assert "Histogram of the simulated quantities" in page and "What would reach tier 3" in page
