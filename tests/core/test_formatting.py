from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.core.formatting import format_date, format_instant, format_number, format_percent


def plain(text):
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (3.00730592, "3.007 %"),
        (1.4996, "1.4996 %"),
        (1.49999996, "1.49999996 %"),
        (1.5004, "1.5004 %"),
        (1.5000000000000002, "1.5 %"),
        (2.7945, "2.795 %"),
        (0.0002, "0.0002 %"),
        (None, "–"),
    ],
)
def test_percentages(value, shown):
    assert plain(format_percent(value)) == shown


def test_a_percentage_keeps_clear_of_a_limit_that_is_no_round_figure():
    assert plain(format_percent(0.83339, [2.5 / 3])) == "0.8334 %"


@settings(derandomize=True)
@given(st.sampled_from([1.5, 2.5, 5, 7.5, 17.5]), st.floats(1e-6, 0.01), st.sampled_from([-1, 1]))
def test_rounding_never_reaches_a_threshold(threshold, distance, side):
    shown = Decimal(format_percent(threshold + side * distance).split()[0])
    assert shown.compare(Decimal(str(threshold))) == side


@pytest.mark.parametrize(
    ("value", "shown"),
    [(58378180.9, "58 378 181"), (0.00084, "0.00084"), (-35943.84, "−35 943.8"), (0.0, "0")],
)
def test_numbers(value, shown):
    assert plain(format_number(value)) == shown


def test_frozen_dates_are_read_from_iso_text(settings):
    settings.TIME_ZONE = "Europe/Helsinki"
    assert plain(format_date("2026-03-01")) == "1 Mar 2026"
    assert plain(format_instant("2026-12-31T22:30:00+00:00")) == "1 Jan 2027, 00:30 EET"
