import pytest
from django.urls import reverse

from apps.audit.models import Event
from apps.calculation.rulebooks import RULEBOOK_IDS, rulebook
from apps.installations.fuels import USUAL_FUELS
from apps.installations.models import Installation
from tests.world import client_of


def form_data(**changes):
    return {
        "name": "Example kiln",
        "average_emissions_t": "25 000",
        "emissions_basis": "verified",
        "rulebook": "eu-2021",
        "year": 2026,
        **changes,
    }


@pytest.mark.parametrize(
    ("emissions", "n2o", "category", "low_emitter"),
    [
        ("24 999,9", "", "A", True),
        ("24 999,9", "on", "A", False),
        ("25 000", "", "A", False),
        ("50 000", "", "A", False),
        ("50 001", "", "B", False),
        ("500 000", "", "B", False),
        ("500 000.5", "", "C", False),
    ],
)
def test_category_follows_from_emissions(world, emissions, n2o, category, low_emitter):
    data = form_data(operator=world.operator.pk, average_emissions_t=emissions, n2o_activity=n2o)
    client_of(world.editor).post(reverse("installations:add"), data)
    installation = Installation.objects.get(name="Example kiln")
    assert (installation.category, installation.low_emitter) == (category, low_emitter)
    assert Event.objects.get(chain=installation.pk).actor == world.editor


def test_a_refused_form_keeps_what_was_typed(world):
    data = form_data(operator=world.operator.pk, average_emissions_t="25,000")
    page = client_of(world.editor).post(reverse("installations:add"), data).text
    assert "can be read in two ways" in page
    assert 'value="Example kiln"' in page and 'value="25,000"' in page
    assert not Installation.objects.filter(name="Example kiln")


@pytest.mark.parametrize("field", ["operator", "authority"])
def test_a_foreign_organisation_is_no_choice(world, field):
    data = form_data(**{"operator": world.operator.pk, field: world.foreign_operator.pk})
    response = client_of(world.editor).post(reverse("installations:add"), data)
    assert list(response.context["form"].errors) == [field]
    assert world.foreign_operator.name not in response.text


def test_the_second_of_two_editors_is_told_and_loses_nothing(world):
    url = reverse("installations:edit", args=[world.installation.pk])
    client_of(world.admin).post(url, form_data(revision=0, permit_number="FIRST"))
    second = client_of(world.editor)

    told = second.post(url, form_data(revision=0, permit_number="SECOND"))
    assert "Example admin saved this while you were editing" in told.text
    assert "Permit number: FIRST" in told.text and 'value="SECOND"' in told.text
    assert Installation.objects.get(pk=world.installation.pk).permit_number == "FIRST"

    second.post(url, form_data(revision=told.context["form"]["revision"].value(), permit_number="SECOND"))
    event = Event.objects.filter(chain=world.installation.pk).latest("position")
    assert (event.before, event.after) == ({"permit_number": "FIRST"}, {"permit_number": "SECOND"})


def test_an_answer_that_no_longer_applies_is_dropped(world):
    url = reverse("installations:edit", args=[world.installation.pk])
    client = client_of(world.editor)
    for book, is_simple in (("ua-2020", True), ("eu-2021", False)):
        client.post(url, form_data(rulebook=book, simple="on"))
        world.installation.refresh_from_db()
        assert (world.installation.rulebook, world.installation.simple) == (book, is_simple)


def test_an_archived_installation_is_read_only_until_restored(world):
    client, pk = client_of(world.editor), world.installation.pk
    client.post(reverse("installations:archive", args=[pk]))
    assert client.get(reverse("installations:detail", args=[pk])).status_code == 200
    assert client.post(reverse("installations:edit", args=[pk]), form_data()).status_code == 409
    client.post(reverse("installations:restore", args=[pk]))
    assert client.post(reverse("installations:edit", args=[pk]), form_data()).status_code == 302


def test_revoking_ends_a_verifiers_access_at_once(world):
    verifier, url = client_of(world.verifier), world.installation.get_absolute_url()
    assert verifier.get(url).status_code == 200
    client_of(world.admin).post(
        reverse("installations:revoke", args=[world.installation.pk, world.engagement.pk])
    )
    assert verifier.get(url).status_code == 404


def test_access_that_has_not_begun_gives_nothing(world):
    world.engage(world.foreign_body, days_left=91)
    assert not Installation.objects.visible_to(world.foreign_verifier)


def test_users_text_stays_text(world):
    installation = world.add_installation("<script>alert(1)</script>")
    for url in (reverse("installations:list"), installation.get_absolute_url()):
        page = client_of(world.editor).get(url).text
        assert "&lt;script&gt;alert(1)" in page and "<script>alert" not in page


@pytest.mark.parametrize(("address", "is_open"), [("", False), ("Example street 1", True)])
def test_a_refused_form_opens_the_fold_that_is_in_use(world, address, is_open):
    page = client_of(world.editor).post(reverse("installations:add"), form_data(address=address)).text
    assert ("<details open>" in page) == is_open


@pytest.mark.parametrize("book", RULEBOOK_IDS)
def test_every_rulebook_knows_the_usual_fuels_types(book):
    assert {fuel.stream_type for fuel in USUAL_FUELS} <= set(rulebook(book).stream_types)
