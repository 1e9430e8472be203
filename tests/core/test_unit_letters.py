import pytest
from django.utils import translation

from apps.calculation import units
from apps.core.fields import UnitField
from apps.core.findings import finding_text
from apps.core.vocabulary import unit_sign
from apps.imports.reading.vocabulary import known_unit

OFFERED = (*units.QUANTITY_UNITS, *units.DENSITY_UNITS, *units.PRESSURE_UNITS, "K", "m3/h", "l/min", "t CO2")


@pytest.mark.parametrize(
    ("unit", "ukrainian", "polish"),
    [
        # The first three as Ukraine's text has them.
        ("t/m3", "т/м³", "t/m³"),
        ("TJ/thousand m3", "ТДж/тис. м³", "TJ/10³ m³"),
        ("t CO2/TJ", "т CO₂/ТДж", "t CO₂/TJ"),
        ("MWh", "МВт·год", "MWh"),
        ("degC", "°C", "°C"),
        ("t dry", "t dry", "t dry"),
    ],
)
def test_a_unit_as_each_language_writes_it(unit, ukrainian, polish):
    with translation.override("uk"):
        assert unit_sign(unit) == ukrainian
    with translation.override("pl"):
        assert unit_sign(unit) == polish


@pytest.mark.parametrize("unit", [*OFFERED, "m³/h", "t dry", "т сухої маси"])
def test_a_form_saved_unchanged_in_ukrainian_keeps_the_unit(unit):
    with translation.override("uk"):
        assert UnitField().clean(UnitField().prepare_value(unit)) == unit


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("м³/год", "m³/h"),
        ("тис.м3", "thousand m3"),
        ("10³ Nm³", "thousand Nm³"),
        ("кВт*год", "kWh"),
        ("°\N{CYRILLIC CAPITAL LETTER ES}", "°C"),
        ("мішки", "мішки"),
    ],
)
def test_a_typed_unit_is_stored_in_latin_letters(typed, stored):
    assert UnitField().clean(typed) == stored


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("unit", units.QUANTITY_UNITS)
def test_an_import_takes_a_unit_as_pages_show_it(language, unit):
    with translation.override(language):
        assert known_unit(unit_sign(unit)) == unit


def test_a_finding_names_its_units_in_ukrainian():
    values = {"name": "Gas", "instrument": "FT-1", "unit": "kg", "target": "m³", "reference": ""}
    with translation.override("uk"):
        text = finding_text({"code": "instrument-unit-unlike", "values": values})
    assert "кг" in text and "м³" in text
