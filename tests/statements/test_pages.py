import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from apps.statements.models import AnalysisSeries, Justification, PartnerComparison, Procedure
from tests.measurements import builders as measured
from tests.statements.builders import COSTS, add_device, justify
from tests.world import client_of, pdf_upload

TYPED_COSTS = {
    "ground": "cost",
    "target_tier": "3",
    "investment_eur": "60 000",
    "life_years": "5,0",
    "emissions_t": "120 000",
}
INFEASIBLE = {"ground": "infeasible", "explanation": "No room.", "revision": 0}


@pytest.fixture
def editor(world):
    return client_of(world.editor)


@pytest.fixture
def works(world):
    return world.add_installation("Example works", average_emissions_t=120_000, year=2026)


@pytest.fixture
def gas(world, works):
    return measured.one_meter(world, works, pct=2.8)


def url(route, stream, *more):
    return reverse(f"statements:{route}", args=[stream.installation_id, stream.pk, *more])


def text(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("<", " <")).split())


def test_a_stream_without_a_quantity_says_what_comes_first(world, editor):
    assert "The quantity comes first" in text(editor.get(url("stream", world.stream)))
    assert editor.get(url("edit", world.stream, "tier")).url == url("stream", world.stream)


def test_a_stream_that_meets_its_tier_needs_nothing(world, editor):
    stream = measured.one_meter(world)
    assert "Nothing to justify" in text(editor.get(url("stream", stream)))
    editor.post(url("edit", stream, "tier"), INFEASIBLE)
    assert not Justification.objects.exists()


def test_justifying_with_a_file(world, editor, gas):
    page = text(editor.get(url("stream", gas)))
    assert (
        "Needed before you submit The uncertainty is 2.8 %, which reaches tier 2. Tier 4 is required." in page
    )
    page = text(
        editor.post(url("edit", gas, "tier"), INFEASIBLE | {"upload": pdf_upload("plan.pdf")}, follow=True)
    )
    assert "Nothing here prevents submission" in page
    assert "plan.pdf" in page
    assert "30 Jun 2029" in page


def test_the_cost_is_judged_before_the_explanation_is_written(editor, gas):
    preview = text(editor.post(url("preview", gas, "tier"), TYPED_COSTS))
    assert "it is no justification" in preview
    assert "28 800 €" in preview
    assert not Justification.objects.exists()


@pytest.mark.parametrize("wrong", [{"life_years": "0"}, {"target_tier": "2"}, {"investment_eur": "60,000"}])
def test_a_faulty_figure_gives_no_conclusion(editor, gas, wrong):
    response = editor.post(url("preview", gas, "tier"), TYPED_COSTS | wrong)
    assert response.context["problems"]
    assert "Benefit" not in text(response)


def test_a_plan_is_asked_only_where_the_verdict_wants_one(world, works, editor, gas):
    assert "plan" not in editor.get(url("edit", gas, "tier")).context["form"].fields
    poor = measured.one_meter(world, works, name="Poor gas", pct=6)
    assert set(editor.post(url("edit", poor, "tier"), INFEASIBLE).context["form"].errors) == {
        "plan",
        "plan_date",
    }


def test_changing_the_ground_drops_the_costs(world, editor, gas):
    justify(gas, world.editor, target_tier=3, **COSTS)
    editor.post(url("edit", gas, "tier"), TYPED_COSTS | INFEASIBLE | {"revision": 1})
    assert Justification.objects.values_list("ground", "investment_eur").get() == ("infeasible", None)


def test_the_second_of_two_blank_forms_is_told_and_keeps_its_text(world, editor, gas):
    editor.post(url("edit", gas, "tier"), INFEASIBLE)
    page = text(client_of(world.admin).post(url("edit", gas, "tier"), INFEASIBLE | {"explanation": "Mine."}))
    assert "saved this while you were editing it" in page
    assert "Mine." in page
    assert Justification.objects.get().explanation == "No room."


def test_a_viewer_reads_and_is_offered_no_change(world, gas):
    justify(gas, world.editor)
    viewer = client_of(world.viewer)
    page = text(viewer.get(url("stream", gas)))
    assert "no straight length" in page
    assert "Change" not in page
    assert "Save" not in text(viewer.get(url("edit", gas, "tier")))


def test_an_unneeded_justification_is_kept_and_can_be_removed(world, editor):
    stream = measured.one_meter(world)
    statement = justify(stream, world.editor)
    assert "Kept, but left out of the report" in text(editor.get(url("stream", stream)))
    editor.post(url("remove", stream, "tier", statement.pk))
    assert not Justification.objects.exists()


def test_the_partners_questions_follow_their_path(world, editor):
    address = url("edit", measured.example_8(world), "partner")
    refused = editor.post(address, {"has_own": "False", "from_invoices": "True"})
    assert set(refused.context["form"].errors) == {"independent"}
    editor.post(address, {"has_own": "False", "less_risk": "True", "from_invoices": "False"})
    assert PartnerComparison.objects.get().less_risk is None
    assert "There is no own instrument" in text(editor.get(address))


def test_fall_back_is_unknown_while_another_stream_is_unfinished(world, editor):
    stream = measured.one_meter(world, pct=7, fall_back=True)
    measured.set_emissions(world, stream, emissions_t=2000)
    answers = INFEASIBLE | {"other_method": "Many vents.", "assessed_yearly": "True"}
    page = text(editor.post(url("edit", stream, "fall-back"), answers, follow=True))
    assert "Whole installation 7 % Limit 7.5 %" in page
    assert "Nothing here prevents submission" in page
    world.add_stream("Unfinished")
    assert "Every stream must be complete" in text(editor.get(url("stream", stream)))


def test_pasted_analyses_are_saved_and_read_back(editor, gas):
    typed = {"method": "analyses", "factor": "ncv", "material": "natural-gas", "decimal_sign": ","}
    page = editor.post(url("edit", gas, "analyses"), typed | {"analysed": "35,125\r\n35,250"}, follow=True)
    assert "Minimum frequency a year Natural gas (Annex VII) 52" in text(page)
    series = AnalysisSeries.objects.get()
    address = url("entry", gas, "analyses", series.pk)
    shown = editor.get(address).context["form"]["analysed"].value()
    editor.post(address, typed | {"analysed": shown, "decimal_sign": "", "revision": 1})
    series.refresh_from_db()
    assert (series.analysed, series.revision) == ([35.125, 35.25], 2)


def test_one_analysis_is_too_few(editor, gas):
    typed = {"method": "analyses", "factor": "ncv", "material": "natural-gas", "analysed": "35"}
    for route in ("preview", "edit"):
        assert "Give at least 2 values" in text(editor.post(url(route, gas, "analyses"), typed))


def test_older_rules_ask_nothing_about_correlations(world, editor):
    stream = measured.one_meter(world, world.add_installation("Older", rulebook="eu-2012"))
    form = editor.get(url("edit", stream, "analyses")).context["form"]
    assert not {"method", "predicted", "uncertainty_pct"} & set(form.fields)


def test_a_new_device_starts_from_the_next_instrument(world, editor):
    stack = measured.stack(world)
    first = editor.get(url("edit", stack, "equipment")).context["form"]
    add_device(stack, world.editor, name=first["name"].value())
    second = editor.get(url("edit", stack, "equipment")).context["form"]
    assert [first["uncertainty_pct"].value(), second["uncertainty_pct"].value()] == ["2.1", "3.4"]


def test_an_entry_is_not_reached_through_another_stream(world, editor, gas):
    statement = justify(measured.one_meter(world, pct=6), world.editor)
    assert editor.get(url("entry", gas, "tier", statement.pk)).status_code == 404
    assert editor.get(url("edit", gas, "nonsense")).status_code == 404


def test_writing_a_procedure(world, editor):
    address = reverse("statements:procedure", args=[world.installation.pk, "suppliers"])
    page = text(editor.post(address, {"summary": "Each truck is noted.", "responsible": "Gate"}, follow=True))
    assert "Each truck is noted." in page
    assert page.count("No summary yet") == 2
    editor.post(address + "remove/")
    assert not Procedure.objects.exists()


def test_the_last_report_moves_the_next(works, editor, gas):
    address = f"{reverse('statements:last_report', args=[works.pk])}?next={url('stream', gas)}"
    assert "30 Jun 2028" in text(editor.post(address, {"last_year": 2025}, follow=True))
