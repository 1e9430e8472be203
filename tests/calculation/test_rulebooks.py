import pytest

from apps.calculation.rulebooks import REQUIREMENT_REASONS, RULEBOOK_IDS, rulebook

EU, OLD, UA = (rulebook(name) for name in RULEBOOK_IDS)


@pytest.mark.parametrize(
    ("tonnes", "category"), [(0, "A"), (50_000, "A"), (50_001, "B"), (500_000, "B"), (500_001, "C")]
)
def test_category(tonnes, category):
    assert EU.category(tonnes) == category


def test_low_emitter():
    assert EU.is_low_emitter(24_999.9, False)
    assert not EU.is_low_emitter(25_000, False)
    assert not EU.is_low_emitter(100, True)


@pytest.mark.parametrize(
    ("type_id", "size", "category", "low", "tier", "lowest"),
    [
        ("solid-fuel", "major", "A", False, 1, 1),
        ("commercial-standard-fuel", "major", "A", False, 2, 1),
        ("solid-fuel", "major", "B", False, 4, 2),
        ("solid-fuel", "major", "C", False, 4, 3),
        ("solid-fuel", "minor", "C", False, 4, 1),
        ("flaring", "major", "C", False, 3, 2),
        ("scrubbing-urea", "major", "C", False, 1, 1),
        ("commercial-standard-fuel", "major", "A", True, 1, 1),
        ("solid-fuel", "de-minimis", "A", True, None, None),
    ],
)
def test_stream_requirement(type_id, size, category, low, tier, lowest):
    requirement = EU.stream_requirement(type_id, size, category, low)
    assert (requirement.tier, requirement.lowest_excusable_tier) == (tier, lowest)
    assert requirement.reason in REQUIREMENT_REASONS


@pytest.mark.parametrize(
    ("gas", "size", "category", "low", "tier", "lowest"),
    [
        ("CO2", "major", "A", False, 2, 1),
        ("CO2", "major", "A", True, 1, 1),
        ("CO2", "major", "B", False, 4, 2),
        ("CO2", "minor", "C", False, 4, 1),
        ("N2O", "major", "C", False, 3, 2),
        ("CO2-transfer", "minor", "A", True, 4, 3),
    ],
)
def test_source_requirement(gas, size, category, low, tier, lowest):
    requirement = EU.source_requirement(gas, size, category, low)
    assert (requirement.tier, requirement.lowest_excusable_tier) == (tier, lowest)
    assert requirement.reason in REQUIREMENT_REASONS


@pytest.mark.parametrize(
    ("book", "type_id", "category", "assumed"),
    [
        (EU, "cement-kiln-input", "C", False),
        (EU, "lime-kiln-dust", "A", True),
        (EU, "lime-kiln-dust", "B", False),
        (EU, "other-mass-balance", "B", True),
        (OLD, "solid-fuel", "C", False),
        (OLD, "cement-kiln-input", "B", True),
        (UA, "solid-fuel", "B", False),
        (UA, "solid-fuel", "A", True),
        (UA, "solid-fuel", "C", True),
    ],
)
def test_what_a_text_lacks_is_marked_as_assumed(book, type_id, category, assumed):
    assert book.stream_requirement(type_id, "major", category, False).assumed is assumed


@pytest.mark.parametrize(
    ("total", "de_minimis", "minor"), [(10_000, 1000, 5000), (200_000, 4000, 20_000), (5e6, 20_000, 100_000)]
)
def test_class_limits(total, de_minimis, minor):
    assert (EU.class_limit_t("de-minimis", total), EU.class_limit_t("minor", total)) == (de_minimis, minor)


def test_values_that_depend_on_the_year():
    assert [EU.value("reference_price_eur", year).value for year in (2023, 2024, None)] == [20, 80, 80]


def test_each_rulebook_cites_its_own_law_and_names_any_other():
    assert [book.reference("calibration") for book in (EU, OLD, UA)] == [
        "Article 60(1)",
        "Article 59(1)",
        "§59",
    ]
    assert UA.reference("unreasonable-cost") == "Regulation (EU) 2018/2066, Article 18"
    assert EU.references.keys() == OLD.references.keys() == UA.references.keys()
    assert EU.rules.keys() == OLD.rules.keys() == UA.rules.keys()


def test_who_must_submit():
    assert [book.must_submit(False, simple=True) for book in (EU, OLD, UA)] == [True, True, False]
    assert not EU.must_submit(True)


def test_weighbridge_errors_step_with_the_load():
    assert [EU.scale_error("III", 20, load) for load in (10_000, 40_000, 40_020, 200_020)] == [
        20,
        40,
        60,
        None,
    ]
    assert EU.weighbridge_mpes_pct("III", 20, gross=40_000, tare=15_000) == pytest.approx(80 / 25_000 * 100)
    assert EU.weighbridge_mpes_pct("III", 20, gross=100, tare=100) is None
