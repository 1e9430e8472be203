from datetime import date
from decimal import Decimal as D

import pytest

from apps.imports.reading import Unreadable, read_certificate
from tests.imports.certificates import certificate, quantity, result, series, weighing

KG = r"\kilogram"
REFERENCE = quantity("referenceValue", series("100 200", KG))


def points(*quantities):
    [table] = read_certificate(certificate(result(*quantities))).tables
    return table


def test_head_and_points():
    read = read_certificate(certificate())
    assert (read.number, read.laboratory, read.serial_numbers) == ("EX-1", "Example Lab", ["77120"])
    assert (read.date, read.due) == (date(2026, 3, 2), date(2028, 3, 1))
    assert [(p.error, p.expanded_uncertainty_pct, p.coverage_factor) for p in read.tables[0]] == [
        (10, D("0.1"), 2),
        (-20, D("0.05"), 2),
    ]


def test_the_branch_with_the_uncertainty_gives_the_unit():
    table = points(
        quantity("referenceValue", series("0.1 0.2", r"\tonne"), series("100 200", KG)),
        quantity("measurementError", series("0.001 0.002", r"\tonne"), series("1 2", KG, "0.5")),
    )
    assert [(p.reading, p.unit, p.expanded_uncertainty) for p in table] == [
        (101, "kg", 0.5),
        (202, "kg", 0.5),
    ]


def test_errors_in_per_cent_are_relative_to_the_reference():
    table = points(REFERENCE, quantity("measurementError", series("0.5 -1", r"\percent", "0.25")))
    assert [(p.reading, p.expanded_uncertainty_pct) for p in table] == [(100.5, 0.25), (198, 0.25)]


def test_limits_under_metadata_are_not_results():
    limit = quantity("measurementError", series("9", KG, "9"))
    metadata = f"<measurementMetaData><metaData><data>{limit}</data></metaData></measurementMetaData>"
    table = points(REFERENCE, quantity("measuredValue", series("101 199", KG, "1") + metadata))
    assert [p.error for p in table] == [1, -1]


def test_a_single_value_with_the_newer_form_of_uncertainty():
    newer = (
        "<si:measurementUncertaintyUnivariate><si:expandedMU><si:valueExpandedMU>0.25</si:valueExpandedMU>"
        "<si:coverageFactor>3</si:coverageFactor></si:expandedMU></si:measurementUncertaintyUnivariate>"
    )
    real = "<si:real><si:value>{}</si:value><si:unit>\\kilogram</si:unit>{}</si:real>".format
    [point] = points(quantity("referenceValue", real(50, "")), quantity("measuredValue", real(51, newer)))
    assert (point.error, point.expanded_uncertainty, point.coverage_factor) == (1, 0.25, 3)


def test_a_sensor_read_in_another_quantity_has_no_error():
    [point] = points(
        quantity("referenceValue", series("273.15", r"\kelvin")),
        quantity("measuredValue", series("100.02", r"\ohm", "0.004")),
    )
    assert (point.error, point.reference_unit, point.unit) == (None, "K", "Ω")


def test_results_before_and_after_adjustment_are_told_apart():
    read = read_certificate(
        certificate(weighing(status="beforeAdjustment"), weighing(status="afterAdjustment"))
    )
    assert [table[0].after_adjustment for table in read.tables] == [False, True]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        (b"<a>" * 500 + b"</a>" * 500, "nested"),
        (b"<a/>", "not a digital calibration certificate"),
        (certificate()[:-40], "well-formed"),
        (certificate(weighing("1 2 3")), "same number of values"),
        (certificate(weighing("1 NaN")), "“NaN”"),
        (certificate(weighing("1 1e999999999")), "not a number"),
        (
            certificate(result(REFERENCE, quantity("measuredValue", series("1 2", KG)))),
            "no expanded uncertainty",
        ),
        (certificate().replace(b"2026-03-02", b"soon"), "endPerformanceDate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(Unreadable, match=cause):
        read_certificate(data)
