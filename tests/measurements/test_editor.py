import pytest
from django.urls import reverse

from apps.measurements.models import EmissionData, Measurement
from apps.measurements.patterns import ROW_KINDS, patterns_for
from tests.measurements import builders as build
from tests.world import client_of


class Page:
    """An editor as a browser holds it: each post sends what the last page showed, with some changes."""

    def __init__(self, user, stream, route="edit", query=""):
        self.client = client_of(user)
        self.url = reverse(f"measurements:{route}", args=[stream.installation_id, stream.pk])
        self.open(query)

    def open(self, query=""):
        self.show(self.client.get(self.url + query))

    def show(self, response):
        assert response.status_code == 200
        self.context, self.text = response.context, response.text.replace("\u00a0", " ")

    def send(self, do, changes=None):
        return self.client.post(
            self.url, {**dict(self.context["editor"].data.lists()), **(changes or {}), "do": do}
        )

    def press(self, do, changes=None):
        response = self.send(do, changes)
        self.open() if response.status_code == 302 else self.show(response)

    @property
    def errors(self):
        return {error["target"]: error["message"] for error in self.context["errors"]}


def test_every_pattern_can_be_saved_empty(world):
    for stream in (world.add_stream(stream_class="de-minimis"), world.add_stream("Stack", gas="CO2")):
        for pattern in patterns_for(stream):
            page = Page(world.editor, stream, query=f"?pattern={pattern}")
            page.press("save")
            assert "not finished yet" in page.text
            assert Measurement.objects.get(stream=stream).pattern == pattern


def test_an_estimate_is_offered_only_where_it_is_allowed(world):
    assert "estimate" not in patterns_for(world.stream)
    assert "estimate" in patterns_for(world.add_stream("Off-gas", fall_back=True))


def test_rows_come_and_go_without_losing_entries(world):
    page = Page(world.editor, build.example_7(world))
    page.press("add:meter", {"lines-deliveries-amount": "26 000"})
    for kind in ROW_KINDS.keys() - {"input", "correlation", "meter"}:
        page.press(f"add:{kind}")
        assert page.errors == {}
        page.press(f"remove:{ROW_KINDS[kind].section}-{kind}-1")
    page.press("remove:lines-meter-1")
    assert 'value="26 000"' in page.text
    assert Measurement.objects.get().lines[0]["amount"] == 25_000
    page.press("save")
    assert [(line["id"], line["amount"]) for line in Measurement.objects.get().lines] == [
        ("deliveries", 26_000)
    ]


def test_a_factor_whose_amount_is_removed_does_not_spread(world):
    page = Page(world.editor, build.example_7(world))
    page.press(
        "remove:stocks-stock", {"factors-density-limited": "on", "factors-density-applies_to": "stock"}
    )
    assert list(page.errors) == ["id_factors-density-applies_to"]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("lines-deliveries-amount", "25,000", "two ways"),
        ("lines-deliveries-count", "2.5", "whole number"),
        ("lines-deliveries-unit", "GJ", "does not give t"),
        ("lines-deliveries-instrument", "kiln-meter", "of this installation"),
        ("lines-deliveries-independence_reason", " ", "Say why"),
        ("stocks-stock-opening", "50000", "above the capacity"),
        ("factors-density-value", "0", "above 0"),
    ],
)
def test_a_fault_lands_on_its_field_and_no_figure_stays(world, name, value, words):
    build.verified_meter(world, "Kiln meter", 1, world.foreign_installation, world.foreign_admin)
    page = Page(world.editor, build.example_7(world))
    page.press("save", {name: value})
    assert words in page.errors[f"id_{name}"]
    assert "3.007" not in page.text
    assert "Kiln meter" not in page.text
    assert Measurement.objects.get().revision == 0


def test_gas_is_converted_from_gauge_pressure_and_celsius(world):
    meter = build.verified_meter(world, "Turbine", 1)
    page = Page(world.editor, world.stream, query="?pattern=gas-separate")
    entries = {"lines-meter-instrument": meter.key, "lines-meter-amount": "1000"}
    for kind, value, size, stated_as in (
        ("pressure", "4", "0,5", "pct"),
        ("temperature", "15", "1", "absolute"),
    ):
        row = {"value": value, "instrument": ":stated", "uncertainty": size, "uncertainty_in": stated_as}
        entries |= {f"factors-{kind}-{name}": text for name, text in row.items()}
    page.press("save", entries)
    figures = page.context["figures"]
    assert figures["quantity"] == pytest.approx(1000 * 5.01325 / 1.01325 * 273.15 / 288.15)
    assert figures["uncertainty_pct"] == pytest.approx((1 + 0.25 + (100 / 288.15) ** 2) ** 0.5)


def test_an_own_formula_with_a_correlation(world):
    page = Page(world.editor, world.stream, query="?pattern=formula")
    stated = {"instrument": ":stated", "value": "10", "uncertainty": "2"}
    page.press(
        "add:correlation", {f"inputs-{row}-{name}": text for row in "12" for name, text in stated.items()}
    )
    pair = {
        f"correlations-correlation-1-{name}": text
        for name, text in {"first": "a", "second": "b", "r": "1"}.items()
    }
    page.press("save", {**pair, "formula": "a * c"})
    assert "“c”" in page.errors["id_formula"]
    page.press("save", {"formula": "a * b"})
    assert page.context["figures"]["uncertainty_pct"] == pytest.approx(4)


@pytest.mark.parametrize("exists", [True, False])
def test_two_editors_are_told_and_keep_their_work(world, exists):
    stream = build.one_meter(world) if exists else world.stream
    query = "" if exists else "?pattern=one-meter"
    first, second = Page(world.editor, stream, query=query), Page(world.admin, stream, query=query)
    first.press("save", {"lines-meter-amount": "111"})
    second.press("save", {"lines-meter-amount": "222"})
    assert "saved this while you were editing" in second.text
    assert 'value="222"' in second.text
    assert Measurement.objects.get().lines[0]["amount"] == 111
    second.press("save")
    assert Measurement.objects.get().lines[0]["amount"] == 222


def test_entries_survive_registering_an_instrument(world):
    page = Page(world.editor, world.stream, query="?pattern=one-meter")
    assert "next=" in page.send("register:lines-meter", {"lines-meter-amount": "1 234"}).url
    build.verified_meter(world, "New meter", 2)
    page.open()
    assert (page.context["figures"]["quantity"], page.context["figures"]["tier_achieved"]) == (1234, 3)
    page.press("discard")
    assert "Pick the closest pattern" in page.text


def test_a_viewer_reads_but_has_no_buttons(world):
    page = Page(world.viewer, build.example_7(world))
    assert "3.007 %" in page.text
    assert 'name="do"' not in page.text


def test_default_factors_give_the_emissions(world):
    page = Page(world.editor, build.example_7(world), "emissions")
    page.press("defaults", {"fuel": "gas-diesel-oil"})
    page.press("save")
    assert page.context["figures"]["emissions_t"] == pytest.approx(630 * 0.043 * 74.1)
    assert EmissionData.objects.get().factors[0]["value"] == 0.043
    assert page.context["findings"] == []
    page.press("save", {"ncv-value": "0.043"})
    assert "Net calorific value is 0.043, far from any usual value" in page.text
    page.press("save", {"ncv-value": ""})
    assert list(page.errors) == ["id_ncv-value"]
    page.press("save", {"ncv-value": "43", "oxidation_factor-value": "99"})
    assert list(page.errors) == ["id_oxidation_factor-value"]


def test_an_output_of_a_mass_balance_counts_negative(world):
    stream = world.add_stream("Steel", type="steel-mass-balance", output=True)
    build.measure(
        world, stream, unit="t", lines=[build.line("m", build.verified_meter(world, "Scale", 1), 1000, "t")]
    )
    page = Page(world.editor, stream, "emissions")
    page.press("save", {"carbon_content-value": "0,01"})
    assert page.context["figures"]["emissions_t"] == pytest.approx(-36.64)


def test_a_source_states_its_emissions(world):
    page = Page(world.editor, build.stack(world), "emissions")
    page.press("save", {"emissions_t": "21 000"})
    assert EmissionData.objects.get().emissions_t == 21_000


def test_air_pressure_in_the_wrong_unit_is_refused(world):
    page = Page(world.editor, world.stream, query="?pattern=gas-separate")
    page.press("save", {"factors-pressure-ambient": "101.3"})
    assert page.errors == {"id_factors-pressure-ambient": "This is no air pressure in bar."}


def test_pasted_batches_are_read_or_the_bad_one_is_named(world):
    page = Page(world.editor, build.one_meter(world))
    page.press("add:batches")
    page.press("save", {"lines-batches-1-amounts": "1 000\r\nsome\r\n"})
    assert page.errors["id_lines-batches-1-amounts"].startswith("Amount 2:")
    page.press("save", {"lines-batches-1-amounts": "1 000\r\n\r\n2,5\t7;8"})
    assert Measurement.objects.get().lines[1]["amounts"] == [1000, 2.5, 7, 8]


@pytest.mark.parametrize(("rulebook", "quantity"), [("eu-2021", 5000), ("ua-2020", 5)])
def test_a_converter_reaches_the_unit_that_its_pattern_starts_with(world, rulebook, quantity):
    site = world.add_installation("Site", rulebook=rulebook)
    meter = build.verified_meter(world, "Meter", 1, site).key
    page = Page(world.editor, world.add_stream(installation=site), query="?pattern=gas-converter")
    typed = {"lines-meter-amount": "1000", "factors-converter-value": "5"}
    page.press("save", typed | {"lines-meter-instrument": meter, "factors-converter-instrument": meter})
    assert page.errors == {}
    assert page.context["figures"]["quantity"] == pytest.approx(quantity)
