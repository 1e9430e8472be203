"""The findings about one stream or source."""

from collections.abc import Iterable

from . import units
from .case import EmissionSource, Factor, SourceStream
from .figures import judged
from .findings import listed
from .plausibility import implausible_factors
from .subjects import Subject
from .terms import Term, independence_claims
from .tiers import tier_on_threshold


def scrutinise(subject: Subject) -> None:
    _instrument_units(subject)
    _missing_uncertainty(subject)
    _stocks(subject)
    _independence(subject)
    _threshold(subject)
    _formula(subject)
    _reference_conditions(subject)
    if isinstance(subject.part, EmissionSource):
        _simplified_routes(subject)
    else:
        _unconverted_volume(subject)
        _calculation_factors(subject, subject.part)
    if subject.requirement.assumed:
        subject.report("assumed-rule", subject.requirement.reference)


def _names(terms: Iterable[Term]) -> str:
    return listed([term.part.label for term in terms])


def _instrument_units(subject: Subject) -> None:
    clashes = [
        (term.instrument.instrument, term.reading_unit)
        for term in (*subject.terms, *subject.factors)
        if term.instrument and term.has_unlike_units
    ]
    for instrument, target in {(item.id, unit): (item, unit) for item, unit in clashes}.values():
        subject.report(
            "instrument-unit-unlike",
            subject.setting.book.reference("propagation"),
            instrument=instrument.label,
            unit=units.symbol(instrument.unit),
            target=units.symbol(target),
        )


def _missing_uncertainty(subject: Subject) -> None:
    if any(term.has_unlike_units for term in subject.terms):
        return
    estimate_is_enough = subject.part.size_class == "de-minimis" or subject.requirement.thresholds[1] is None
    if subject.budget is None and not estimate_is_enough:
        terms = subject.measurement.lacking_uncertainty() or subject.terms
        subject.report(
            "uncertainty-missing",
            subject.setting.book.reference("evidence"),
            terms=_names(terms) or subject.part.label,
        )


def _stocks(subject: Subject) -> None:
    book = subject.setting.book
    stocks = [term for term in subject.terms if term.kind == "stock"]
    silent = [term for term in stocks if not (term.variable.correlated or term.has_unlike_units)]
    relieved = subject.setting.low_emitter and book.value("low_emitter_may_omit_stocks").value
    if not silent or relieved or subject.part.size_class == "de-minimis":
        return
    share = 100 * sum(term.details["capacity"] * term.sensitivity for term in stocks) / subject.quantity
    limit = book.value("stock_share_pct")
    if judged(share) >= limit.value:
        subject.report(
            "stock-not-assessed", limit.source, terms=_names(silent), share_pct=share, limit_pct=limit.value
        )


def _independence(subject: Subject) -> None:
    if subject.budget is None:
        return

    def lowers_tier(pct: float | None) -> bool:
        return (subject.tier_for(pct) or 0) < (subject.tier or 0)

    claims = independence_claims(subject.terms)
    # A stated coefficient takes an input out of its instrument's group, and the worst case cannot see that.
    stated = [term for term in claims if term.stated_correlation]
    deciding = (
        [term for term in claims if not term.stated_correlation]
        if lowers_tier(subject.worst_case_pct)
        else []
    )
    if not stated and not deciding:
        return

    unexplained = {term for term in stated + deciding if not term.explained}
    # Once the explained claims carry the tier alone, the others decide nothing and need no reason.
    if not lowers_tier(
        subject.pct_if_correlated(lambda term: term in unexplained and not term.stated_correlation)
    ):
        unexplained.intersection_update(stated)
    subject.reasons_missing = [term.part.id for term in subject.terms if term in unexplained]
    subject.report(
        "independence-decides",
        subject.setting.book.reference("propagation"),
        terms=_names(stated + deciding),
        correlated_pct=subject.pct_if_correlated(lambda term: term in stated or not term.stated_correlation),
        reason_missing=bool(unexplained),
    )


def _threshold(subject: Subject) -> None:
    thresholds = subject.requirement.thresholds
    if subject.uncertainty_pct is not None and (
        tier := tier_on_threshold(subject.uncertainty_pct, thresholds)
    ):
        subject.report(
            "on-threshold",
            subject.setting.book.value("equality_meets_tier").source,
            tier=tier,
            threshold_pct=thresholds[tier],
            accepted=subject.setting.equality_meets,
        )


def _formula(subject: Subject) -> None:
    reference = subject.setting.book.reference("propagation")
    if subject.measurement.unused:
        subject.report("input-unused", reference, terms=_names(subject.measurement.unused))
    if subject.uncertainty_pct == 0:
        subject.report("uncertainty-cancels", reference)


def _reference_conditions(subject: Subject) -> None:
    book = subject.setting.book
    temperature, pressure = book.value("reference_temperature_k"), book.value("reference_pressure_kpa")
    factors = [
        (term, term.part)
        for term in subject.terms
        if isinstance(term.part, Factor) and term.details["reference"]
    ]
    if temperature.assumed and any(factor.reference is None for _, factor in factors):
        subject.report("assumed-rule", temperature.source)
    for term, factor in factors:
        if "Nm3" in units.canonical(subject.measurement.unit) and not term.details["at_normal_conditions"]:
            subject.report(
                "reference-conditions-differ",
                temperature.source,
                factor=factor.label,
                temperature_k=temperature.value,
                pressure_kpa=pressure.value,
            )


def _unconverted_volume(subject: Subject) -> None:
    book, unit = subject.setting.book, units.canonical(subject.measurement.unit)
    if not (subject.budget and subject.requirement.threshold_pct and units.kind_of(unit) == "volume"):
        return
    # A rulebook may write its standard cubic metres as plain ones.
    may_be_standard = unit != "l" and units.kind_of(book.usual_gas_unit) == "volume"
    corrections = {term.details.get("factor_kind") for term in subject.terms}
    if not (may_be_standard or {"pressure", "temperature"} <= corrections):
        subject.report("volume-unconverted", book.reference("tier-thresholds"), unit=units.symbol(unit))


def _simplified_routes(subject: Subject) -> None:
    if subject.part.method != "measurement":
        return
    for used in dict.fromkeys(term.instrument for term in subject.terms):
        if used and used.simplified:
            subject.report(
                "simplified-route-not-allowed",
                subject.setting.book.reference("measured-sources"),
                instrument=used.instrument.label,
                route=used.route,
            )


def _calculation_factors(subject: Subject, stream: SourceStream) -> None:
    book = subject.setting.book
    for factor in implausible_factors(stream, subject.measurement.unit, book):
        subject.report(
            "factor-implausible", book.reference("default-factors"), factor=factor.label, value=factor.value
        )
    if not subject.setting.uses_fall_back:
        return
    # A fall-back estimate, or a quantity in t CO2, can be the emissions themselves and so have no factors.
    has_factors = stream.method == "calculation" and book.stream_types[stream.type].quantity != "t CO2"
    silent = any(not (term.assessed or term.exact) for term in subject.factors)
    if silent or subject.budget is None or (has_factors and not subject.factors):
        subject.report("factor-uncertainty-missing", book.reference("fall-back"))
