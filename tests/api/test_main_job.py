"""The whole loop through the API alone. Only the organisations, people and tokens are there at first."""

import io
import zipfile

import pytest
from django.utils import timezone
from pypdf import PdfReader

from apps.evidence.references import references_in
from tests.api.builders import ROOT, api_client, body_of
from tests.instruments.builders import in_days
from tests.world import PDF, pdf_upload


def create(client, url, **values):
    return body_of(client.post(url, values), 201)


def attach(client, site, subject, purpose=""):
    values = {"subject": subject["id"], "purpose": purpose, "file": pdf_upload()}
    return body_of(client.post(site + "evidence/", values, format="multipart"), 201)


def assessed(client, site, tag, kind, pct):
    components = [{"name": "Overall uncertainty", "value": pct}]
    values = {"tag": tag, "kind": kind, "legal_control": False, "components": components}
    instrument = create(client, site + "instruments/", basis="components", **values)
    attach(client, site, instrument, "assessment")
    return instrument["key"]


def enter_example_7(client):
    [authority] = body_of(client.get(ROOT + "organisations/?kind=authority&q=example"))["results"]
    installation = create(
        client,
        ROOT + "installations/",
        operator=body_of(client.get(ROOT + "me/"))["memberships"][0]["organisation"]["id"],
        authority=authority["id"],
        name="Example gasoil boiler",
        permit_number="EX-7",
        monitoring_plan="MP 1",
        average_emissions_t=30_000,
    )
    assert installation["category"] == "A"
    site = f"{ROOT}installations/{installation['id']}/"
    trucks = create(
        client,
        site + "instruments/",
        **{"tag": "Trucks", "kind": "oval_gear", "controlled_by": "partner", "partner_name": "Example Fuels"},
        **{"legal_control": True, "legal_mpes_pct": 0.5, "verified_until_date": in_days(400)},
        **{"legal_reference": "Example Metrology Act", "limit_confirmed": True, "basis": "legal"},
    )
    attach(client, site, trucks, "verification")
    stream = create(client, site + "streams/", name="Gasoil", type="commercial-standard-fuel")
    assert stream["tier_required"] == 2
    deliveries = {"id": "deliveries", "instrument": trucks["key"], "amount": 25_000, "count": 30, "unit": "l"}
    independent = {"correlated": False, "independence_reason": "Each truck has its own meter."}
    gauge = assessed(client, site, "LT-7", "level_gauge", 2.5)
    sampling = assessed(client, site, "DS-1", "sampling", 3)
    measurement = {
        "pattern": "tank",
        "unit": "t",
        "lines": [deliveries | independent],
        "stocks": [{"id": "tank", "instrument": gauge, "capacity": 40_000, "unit": "l"}],
        "factors": [
            {"id": "density", "kind": "density", "value": 0.84, "unit": "kg/l", "instrument": sampling}
        ],
    }
    body_of(client.put(f"{site}streams/{stream['id']}/measurement/", measurement))
    factors = [{"id": "ncv", "value": 0.043}, {"id": "emission_factor", "value": 74.1}]
    body_of(client.put(f"{site}streams/{stream['id']}/emissions/", {"factors": factors}))
    return site, stream


def assess_and_approve(world, run_jobs):
    """The version's address, and the client of a verifier who is engaged at the end."""
    operator, officer = api_client(world.editor), api_client(world.officer)
    site, stream = enter_example_7(operator)

    def calculate():
        with run_jobs():
            assert body_of(operator.post(site + "draft/calculate/"), 202)["status"] == "queued"
        assert body_of(operator.get(site + "draft/job/"))["status"] == "done"
        return body_of(operator.get(site + "draft/"))

    draft = calculate()
    [blocker] = draft["blockers"]
    refusal = body_of(operator.post(site + "draft/submit/", {"job": draft["job"]["id"]}), 409)
    assert "partner" in blocker["message"] and refusal["message"] == blocker["message"]
    answers = {"stream": stream["id"], "has_own": False, "from_invoices": False}
    create(operator, site + "statements/partner-comparisons/", **answers)
    assert body_of(operator.get(site + "draft/"))["is_stale"]
    create(operator, site + "draft/submit/", job=calculate()["job"]["id"], note="The first.")

    [waiting] = body_of(officer.get(ROOT + "reviews/?open=true"))["results"]
    version = f"{ROOT}versions/{waiting['version']['id']}/"
    for item in body_of(officer.get(version + "review/"))["items"]:
        review = body_of(officer.post(f"{version}review/items/{item['id']}/mark/", {"state": "accepted"}))
    terms = {"outcome": "approved", "effective_date": timezone.localdate(), "revision": review["revision"]}
    with run_jobs():
        decided = body_of(officer.post(version + "review/decide/", terms))
    assert decided["decision"]["outcome"] == "approved"

    verifier = api_client(world.foreign_verifier, read_only=True)
    assert verifier.get(version).status_code == 404
    period = {"start_date": in_days(0), "end_date": in_days(30)}
    create(operator, site + "engagements/", verifier=world.foreign_body.pk, **period)
    return version, verifier


def test_example_7_is_assessed_approved_read_and_reported(world, run_jobs):
    url, verifier = assess_and_approve(world, run_jobs)
    version = body_of(verifier.get(url))
    [stream] = version["result"]["source_streams"]
    assert stream["uncertainty_pct"] == pytest.approx(3.007, abs=0.0005)
    assert (stream["tier_achieved"], stream["verdict"]) == (2, "met")
    assert stream["emissions_t"] == pytest.approx(630 * 0.043 * 74.1)
    assert [step["status"] for step in version["transitions"]] == ["submitted", "approved"]
    assert body_of(verifier.post(ROOT + "calculate/", version["case"])) == version["result"]
    file = references_in(version["dossier"])[0]["file"]
    assert verifier.get(f"{url}files/{file}/").content.startswith(PDF)

    ready = {offer["name"] for offer in body_of(verifier.get(url + "reports/")) if offer["is_ready"]}
    assert ready == {"report", "letter", "workbook", "case"}
    report = verifier.get(url + "reports/report/", HTTP_ACCEPT="application/pdf").getvalue()
    assert "3.007" in "".join(page.extract_text() for page in PdfReader(io.BytesIO(report)).pages)
    package = url + "reports/package/"
    assert body_of(verifier.get(package), 409)["code"] == "refused"
    with run_jobs():
        body_of(verifier.post(package + "prepare/"), 202)
    assert zipfile.is_zipfile(io.BytesIO(verifier.get(package).getvalue()))
