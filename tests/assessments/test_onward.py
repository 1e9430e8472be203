"""Where “Save and continue” leads, and when the assessment calculates by itself."""

from urllib.parse import parse_qs, urlsplit

import pytest
from django.urls import resolve, reverse

from tests.assessments.builders import calculated, frozen
from tests.deliveries.builders import add_delivery, add_evidence
from tests.measurements.builders import measure, one_meter, verified_meter
from tests.statements.builders import compare_partner
from tests.world import client_of


def onward_url(stream):
    return reverse("assessments:onward", args=[stream.installation_id, stream.pk])


def step(world, stream, **query):
    """The route that comes next, its arguments and its query."""
    url = urlsplit(client_of(world.editor).get(onward_url(stream), query).url)
    match = resolve(url.path)
    return match.view_name, match.kwargs, parse_qs(url.query)


def logged(world):
    stream = world.add_stream("Gasoil", type="commercial-standard-fuel")
    meters = [
        add_delivery(world, f"{name}-1", supplier=name, stream=stream, unit="t").meter for name in ("A", "B")
    ]
    measure(world, stream, "stockpile", unit="t", lines=[{"id": "log", "name": "Log", "from_log": True}])
    return stream, meters


def test_each_supplier_then_the_partner_questions_then_the_assessment(world):
    stream, meters = logged(world)
    for meter in meters:
        route, arguments, query = step(world, stream)
        assert (route, arguments["supplier_id"]) == ("deliveries:evidence_add", meter.supplier_id)
        assert query == {"meter": [str(meter.pk)], "next": [onward_url(stream)]}
        add_evidence(world, meter)
    route, arguments, query = step(world, stream)
    assert (route, arguments["topic"], query["next"]) == ("statements:edit", "partner", [onward_url(stream)])
    compare_partner(stream, world.editor)
    assert step(world, stream)[0] == "assessments:draft"


def test_evidence_without_its_file_is_not_asked_for_twice(world):
    stream, (meter, _other) = logged(world)
    client, year = client_of(world.editor), world.installation.year
    entries = {"kind": "verification", "meter": meter.pk, "mpes_pct": "1"}
    entries |= {"start_date": f"{year}-01-01", "end_date": f"{year}-12-31"}
    response = client.post(client.get(onward_url(stream)).url, entries, follow=True)
    assert response.redirect_chain[-1][0] == meter.supplier.get_absolute_url()
    assert "counts only once its file is attached" in response.text


def test_deliveries_that_the_stream_does_not_calculate_from_are_not_asked_about(world):
    stream = one_meter(world)
    add_delivery(world, stream=stream)
    assert step(world, stream)[0] == "assessments:draft"


def test_a_missed_tier_and_a_bad_answer_lead_to_the_page_that_explains_them(world):
    assert step(world, one_meter(world, pct=7))[0] == "statements:stream"
    bought = one_meter(world, name="Bought", instrument=verified_meter(world, "Theirs", 1, partner=True))
    compare_partner(bought, world.editor, from_invoices=True, independent=False)
    assert step(world, bought)[0] == "statements:stream"


def test_a_stream_without_a_quantity_comes_before_the_assessment(world):
    done, waiting = one_meter(world), world.add_stream("Coal")
    for stream in (done, waiting):
        route, arguments, _query = step(world, stream)
        assert (route, arguments["stream_id"]) == ("measurements:edit", waiting.pk)


@pytest.mark.parametrize(
    ("end", "route"), [("/installations/", "installations:list"), ("//example.org/", "assessments:draft")]
)
def test_it_ends_where_it_is_asked_to_on_this_site(world, end, route):
    assert step(world, one_meter(world), next=end)[0] == route


def starts_by_itself(world, user, **headers):
    url = reverse("assessments:draft", args=[world.installation.pk])
    return "data-starts-job" in client_of(user).get(url, headers=headers).text


def test_only_a_missing_or_stale_result_is_calculated_unasked(world):
    one_meter(world)
    assert starts_by_itself(world, world.editor)
    assert not starts_by_itself(world, world.viewer)
    calculated(world)
    assert not starts_by_itself(world, world.editor)
    one_meter(world, name="Second")
    assert starts_by_itself(world, world.editor)
    assert not starts_by_itself(world, world.editor, hx_request="true")


def test_records_as_last_frozen_are_not_calculated_unasked(world):
    frozen(world)
    assert not starts_by_itself(world, world.editor)
