import math
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.calibrations.points import Point
from apps.core.errors import Refused
from apps.core.guards import remove_guards
from apps.instruments.actions import draft_successor, replace_instrument
from apps.instruments.models import Instrument
from apps.monitoring import actions
from apps.monitoring.models import NonConformity, YearlyCheck
from apps.monitoring.record_checks import check_fingerprints
from apps.monitoring.yearly.draft import CheckDraft
from apps.notices.models import Notice
from tests.assessments.builders import in_force
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_calibration, add_instrument
from tests.measurements.builders import example_7, example_8, measure, one_meter, set_emissions, stack
from tests.monitoring.builders import approved_meter, last_year, signed_check, this_year
from tests.world import client_of

LAST_YEAR = this_year() - 1


def approve(world):
    return in_force(world, effective_date=last_year(1, 1))


def streams_of(check):
    return check.dossier["comparison"]["streams"]


def old_meter(world, basis="calibration", **fields):
    meter = add_instrument(
        world, "FT-101", basis, 1.0, installed_date=last_year(1, 1) - timedelta(800), **fields
    )
    one_meter(world, instrument=meter)
    approve(world)
    # The builder's calibration is recent, and would blur the year that these tests look at.
    meter.calibrations.update(counts=False)
    return meter


def test_real_quantities_can_lose_the_tier(world):
    example_8(world)
    approve(world)
    check = signed_check(world, LAST_YEAR, {"site-gas/sold/total": 300_000})
    [row] = streams_of(check)
    assert row["approved"]["uncertainty_pct"] == pytest.approx(2.795, abs=5e-4)
    assert row["actual"]["uncertainty_pct"] == pytest.approx(math.hypot(500 * 2, 300 * 5) / 200)
    assert (row["actual"]["quantity"], row["limit_pct"], check.outcome) == (200_000, 5, "missed")
    assert NonConformity.objects.get().yearly_check == check


@pytest.mark.parametrize(
    ("second_meter", "litres_at_risk"), [("FM-1", 42_000), ("FM-2", 21_000 * math.sqrt(2))]
)
def test_the_log_prefills_typed_deliveries_and_tests_their_independence(world, second_meter, litres_at_risk):
    stream = example_7(world)
    in_force(world)
    for meter, amount in (("FM-1", 20_000), (second_meter, 22_000)):
        add_delivery(world, meter, amount=amount, stream=stream, day="01-01")
    url = reverse("monitoring:new_check", args=[world.installation.pk, this_year()])
    form = client_of(world.editor).get(url).context["form"]
    assert {name: form[name].value() for name in ("gasoil/deliveries/total", "gasoil/deliveries/count")} == {
        "gasoil/deliveries/total": "42000",
        "gasoil/deliveries/count": "2",
    }
    [row] = streams_of(signed_check(world, quantities={"gasoil/stock/opening": 8000}))
    litres = math.hypot(litres_at_risk * 0.5, 40_000 * 2.5 * math.sqrt(2)) / 50_000
    assert (row["actual"]["quantity"], row["actual"]["uncertainty_pct"]) == pytest.approx(
        (42, math.hypot(litres, 3))
    )


def test_logged_deliveries_are_those_of_the_checked_year(world):
    stream = world.add_stream("Gasoil", type="commercial-standard-fuel")
    add_evidence(world, add_delivery(world, stream=stream, day="01-01").meter)
    measure(world, stream, "tank", unit="l", lines=[{"id": "log", "name": "Deliveries", "from_log": True}])
    approve(world)
    with pytest.raises(Refused, match="log has nothing"):
        signed_check(world, LAST_YEAR)
    assert streams_of(signed_check(world, LAST_YEAR, {"gasoil/unused": True}))[0]["outcome"] == "unused"

    second = add_delivery(world, "FM-2", stream=stream, day="01-01")
    assert (
        CheckDraft(world.installation, this_year()).calculate({}).dossier["comparison"]["outcome"]
        == "unproven"
    )
    add_evidence(world, second.meter, mpes_pct=2)
    check = signed_check(world)
    assert streams_of(check)[0]["actual"]["uncertainty_pct"] == pytest.approx(math.hypot(1, 2) / 2)
    assert "FM-2" in client_of(world.verifier).get(check.get_absolute_url()).text


def test_as_found_speaks_for_the_period_behind_and_as_left_for_the_one_ahead(world):
    meter = old_meter(world)

    def adjusted(day, found, left):
        points = [
            Point(end, end * (1 + found / 100), 0.1, reading_as_left=end * (1 + left / 100))
            for end in (200, 1000)
        ]
        add_calibration(world, meter, points=points, date=day)

    adjusted(last_year(1, 1) - timedelta(30), found=5, left=0.2)
    assert streams_of(signed_check(world, LAST_YEAR))[0]["actual"]["uncertainty_pct"] == pytest.approx(0.6)
    adjusted(last_year(12, 31) + timedelta(1), found=0.5, left=4)
    check = signed_check(world, LAST_YEAR, note="The next calibration is in.")
    assert streams_of(check)[0]["actual"]["uncertainty_pct"] == pytest.approx(1.2)
    assert (check.number, check.outcome) == (2, "met")


def test_a_gap_between_calibrations_shows_under_the_approved_interval(world):
    meter = old_meter(world)
    add_calibration(world, meter, date=last_year(3, 31).replace(year=LAST_YEAR - 2))
    add_calibration(world, meter, date=last_year(6, 1))
    Instrument.objects.update(interval_months=60)
    check = signed_check(world, LAST_YEAR)
    [lapse] = check.dossier["places"][0]["devices"][0]["lapses"]
    assert (lapse["first_date"], lapse["last_date"]) == (f"{LAST_YEAR}-04-01", f"{LAST_YEAR}-05-31")
    assert check.outcome == "unproven"
    assert (
        "No valid calibration"
        in client_of(world.editor).get(NonConformity.objects.get().get_absolute_url()).text
    )


@pytest.mark.parametrize(("day", "outcome"), [(30, "unproven"), (31, "met")])
def test_a_lapsed_legal_verification_shows(world, day, outcome):
    old_meter(world, "legal")
    Instrument.objects.update(verified_until_date=last_year(12, day))
    assert signed_check(world, LAST_YEAR).outcome == outcome


@pytest.mark.parametrize(("pct", "outcome"), [(2, "missed"), (0.5, "met"), (None, "unproven")])
def test_a_successor_counts_and_ends_its_predecessors_duties(world, pct, outcome):
    meter = old_meter(world, "legal")
    Instrument.objects.update(verified_until_date=last_year(7, 15))
    successor = draft_successor(meter)
    successor.installed_date = last_year(7, 1)
    if pct:
        successor.basis, successor.legal_control, successor.legal_mpes_pct = "legal", True, pct
        successor.verified_until_date = last_year(12, 31)
    replace_instrument(instrument=meter, successor=successor, by=world.editor)
    check = signed_check(world, LAST_YEAR)
    assert streams_of(check)[0]["actual"]["uncertainty_pct"] == pytest.approx(max(1, pct or 0))
    assert check.outcome == outcome
    assert "In the place of FT-101" in client_of(world.editor).get(check.get_absolute_url()).text


def test_a_measured_source_takes_its_inputs(world):
    stack(world)
    in_force(world)
    check = signed_check(world, quantities={"main-stack/flow/value": 50_000})
    assert streams_of(check)[0]["actual"]["quantity"] == pytest.approx(10_500)
    assert client_of(world.editor).get(check.get_absolute_url()).status_code == 200


@pytest.mark.parametrize(
    ("quantities", "message"),
    [
        ({"gasoil/deliveries/total": -1}, "negative"),
        ({"gasoil/deliveries/count": 2.5}, "whole number"),
        ({"gasoil/stock/closing": 50_000}, "Tank"),
        ({"gasoil/density/value": math.nan}, "Enter a number"),
        ({"gasoil/typo/total": 1}, "no figure"),
    ],
)
def test_impossible_quantities_are_refused(world, quantities, message):
    example_7(world)
    in_force(world)
    with pytest.raises(Refused, match=message):
        signed_check(world, quantities=quantities)


def test_a_year_with_no_version_is_refused(world):
    approved_meter(world)
    for year in (this_year() - 2, this_year() + 1, 0, 10**12):
        url = reverse("monitoring:new_check", args=[world.installation.pk, year])
        assert "No version was in force" in client_of(world.editor).get(url).text


def test_a_correction_is_a_new_check_and_opens_no_second_nonconformity(world):
    example_8(world)
    in_force(world)
    bad = {"site-gas/sold/total": 300_000}
    first = signed_check(world, quantities=bad)
    with pytest.raises(Refused, match="what this correction changes"):
        signed_check(world, quantities=bad)
    second = signed_check(world, quantities=bad, note="Again")
    nonconformity = NonConformity.objects.get()
    assert nonconformity.yearly_check == second
    nonconformity.corrective_action = "Buy a better sub-meter."
    actions.save_nonconformity(nonconformity=nonconformity, by=world.editor)
    actions.send_notification(nonconformity=nonconformity, by=world.editor)
    signed_check(world, quantities=bad, note="Once more")
    assert NonConformity.objects.count() == 1
    assert "has been corrected" in client_of(world.verifier).get(first.get_absolute_url()).text


def test_a_signed_check_is_frozen_with_its_evidence(world):
    check = signed_check(world)
    assert "certificate.pdf" in {pin.file.name for pin in check.files.all()}
    assert (
        "gives the same result"
        in client_of(world.verifier).get(f"{check.get_absolute_url()}?recalculate").text
    )
    with pytest.raises(DatabaseError), transaction.atomic():
        YearlyCheck.objects.update(outcome="missed")
    assert list(check_fingerprints()) == []
    remove_guards()
    check.files.all().delete()
    [fault] = check_fingerprints()
    assert "its evidence" in fault
    YearlyCheck.objects.update(case={**check.case, "year": 2020})
    [fault] = check_fingerprints()
    assert "its fingerprint" in fault


def test_only_the_result_that_was_seen_is_signed_and_only_once(world):
    approved_meter(world)
    editor, url = (
        client_of(world.editor),
        reverse("monitoring:new_check", args=[world.installation.pk, this_year()]),
    )
    answers = {"boiler-gas/meter/total": "900 000,5", "note": "Read in December."}
    reviewed = editor.post(url, answers).context["sign_form"]["reviewed"].value()
    signing = {**answers, "reviewed": reviewed, "sign": ""}
    changed = editor.post(url, {**signing, "boiler-gas/meter/total": "5"})
    assert "The result has changed" in changed.text and "Read in December." in changed.text
    editor.post(url, signing)
    editor.post(url, signing)
    assert streams_of(YearlyCheck.objects.get())[0]["actual"]["quantity"] == 900_000.5


def test_the_authority_sees_only_the_year_that_it_asked_for(world):
    approve(world)
    officer, other_year = client_of(world.officer), signed_check(world)
    with pytest.raises(PermissionDenied):
        actions.request_check(installation=world.installation, year=LAST_YEAR, by=world.foreign_officer)
    officer.post(reverse("monitoring:request_check", args=[world.installation.pk]), {"year": LAST_YEAR})
    assert Notice.objects.filter(kind="monitoring.check-requested", recipient=world.editor).exists()
    check = signed_check(world, LAST_YEAR)
    assert (
        Notice.objects.get(kind="monitoring.check-ready", recipient=world.officer).url
        == check.get_absolute_url()
    )
    assert officer.get(check.get_absolute_url()).status_code == 200
    assert officer.get(other_year.get_absolute_url()).status_code == 404
    assert client_of(world.foreign_officer).get(check.get_absolute_url()).status_code == 404


def test_a_calibrated_meter_is_shown_on_its_approved_route(world):
    page = client_of(world.editor).get(signed_check(world).get_absolute_url()).text
    assert "CO-2b" in page and "CO-3" not in page


def test_a_year_in_which_nothing_was_used_can_be_signed(world):
    check = signed_check(world, quantities={"boiler-gas/unused": True})
    assert "Not used this year" in client_of(world.editor).get(check.get_absolute_url()).text


@pytest.mark.parametrize(("emissions_t", "outcome"), [(1000, "met"), (9000, "missed")])
def test_under_fall_back_the_years_emissions_weigh_the_streams(world, emissions_t, outcome):
    set_emissions(world, one_meter(world), emissions_t=9000)
    set_emissions(world, one_meter(world, name="Vent", pct=20, fall_back=True), emissions_t=1000)
    in_force(world)
    check = signed_check(world, quantities={"vent/emissions_t": emissions_t})
    expected = math.hypot(9000 * 1, emissions_t * 20) / (9000 + emissions_t)
    assert check.dossier["comparison"]["whole"]["actual_pct"] == pytest.approx(expected)
    assert check.outcome == outcome
    assert all(
        client_of(world.editor).get(row.get_absolute_url()).status_code == 200
        for row in check.nonconformities.all()
    )


def test_the_page_offers_the_downloads(world):
    check = signed_check(world)
    page = client_of(world.verifier).get(check.get_absolute_url()).text
    assert reverse("reports:check_downloads", args=[check.pk]) in page
