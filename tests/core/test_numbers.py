import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.core.fields import NumberField
from apps.core.numbers import parse_number, spell_for_input


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1.5", 1.5),
        ("1,5", 1.5),
        ("25 000", 25_000),
        ("25\u00a0000", 25_000),
        ("25\u202f000,5", 25_000.5),
        ("1'234'567.5", 1_234_567.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1_234_567),
        ("1.234.567", 1_234_567),
        ("0,840", 0.84),
        ("1234.567", 1234.567),
        ("1 234,567", 1234.567),
        ("1.0130", 1.013),
        (",5", 0.5),
        ("−10", -10),
        ("8,4e-4", 0.00084),
        (" 7 ", 7),
    ],
)
def test_spellings(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(("text", "thousands"), [("1,500", "1500"), ("25.000", "25000"), ("-1.013", "-1013")])
def test_an_ambiguous_spelling_is_asked_about(text, thousands):
    with pytest.raises(ValidationError) as refusal:
        parse_number(text)
    assert refusal.value.code == "ambiguous"
    assert thousands in refusal.value.messages[0]
    assert f"{text}0" in refusal.value.messages[0]


@pytest.mark.parametrize(
    "text",
    ["nan", "inf", "1e999", "1,2,3", "12 34", "1.234.5", "1 234.567,8", ".", "-", "1_000", "5 t", "9" * 99],
)
def test_nonsense_is_refused(text):
    with pytest.raises(ValidationError, match="Enter a number"):
        parse_number(text)


@settings(derandomize=True, max_examples=300)
@given(st.floats(allow_nan=False, allow_infinity=False) | st.integers(0, 10**6).map(lambda n: n / 1000))
def test_a_stored_number_comes_back_from_its_form_unchanged(number):
    assert parse_number(spell_for_input(number)) == number


def test_a_per_cent_sign_may_be_typed_only_where_it_is_the_unit():
    assert NumberField(unit="%").clean("1,5 %") == 1.5
    with pytest.raises(ValidationError):
        NumberField(unit="t").clean("1,5 %")
