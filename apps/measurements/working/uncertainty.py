"""The propagation with the numbers filled in: correlated readings add up, and groups add in squares."""

import math
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.formatting import format_percent
from apps.measurements.working.signs import Step, amount, entered, root, share, squared, times

Group = list[Document]


def uncertainty_steps(figures: Document, *, worst_case: bool = False) -> Iterator[Step]:
    pct = figures["worst_case_pct" if worst_case else "uncertainty_pct"]
    if pct is None:
        return
    label = _("Worst case") if worst_case else _("Expanded uncertainty")
    if not worst_case:
        yield from dict.fromkeys(_unit_steps(figures))
    groups = _groups(figures, worst_case)
    amounts = [term for term in figures["terms"] if term["kind"] in ("line", "stock")]
    if not _is_sum_times_factors(figures, amounts, groups):
        parts = [_square(group, worst_case, scaled=True) for group in groups]
        if figures["covariance"]:
            parts.append(times("4", amount(figures["covariance"])))
        yield Step(label, f"{root(parts)} / {amount(abs(figures['quantity']))}", format_percent(pct))
        return

    # As the guidance does it: first the sum of the amounts, then its product with the factors.
    summed = [group for group in groups if group[0]["kind"] != "factor"]
    factors = [[_factor_pct(term) for term in group] for group in groups if group[0]["kind"] == "factor"]
    total = math.fsum(-term["value"] if term["direction"] == "out" else term["value"] for term in amounts)
    expression = f"{root(_square(group, worst_case, scaled=False) for group in summed)} / {entered(total)}"
    if not factors:
        yield Step(label, expression, format_percent(pct))
        return
    sizes = (sum(_expanded(term, worst_case) for term in group) for group in summed)
    sum_pct = math.hypot(*sizes) / total * 100
    yield Step(_("Uncertainty of the amounts"), expression, share(sum_pct))
    parts = [squared(" + ".join(map(share, group))) for group in [[sum_pct], *factors]]
    yield Step(_("With the conversion factors"), root(parts), format_percent(pct))


def _unit_steps(figures: Document) -> Iterator[Step]:
    for term in figures["terms"]:
        if (factor := term.get("instrument_unit_factor")) not in (None, 1):
            stated = amount(term["absolute"] / factor, term["instrument_unit"])
            converted = amount(term["absolute"], term["reading_unit"])
            yield Step(term["instrument_name"], f"±{stated}", f"±{converted}")


def _groups(figures: Document, worst_case: bool) -> list[Group]:
    stated = {name for correlation in figures["correlations"] for name in correlation["between"]}
    groups: dict[tuple[str, str], Group] = {}
    for term in figures["terms"]:
        if term["expanded_uncertainty"] is not None:
            joins = worst_case and term["instrument"] and term["id"] not in stated
            key = ("instrument", term["instrument"]) if joins else (term["group_kind"], term["group"])
            groups.setdefault(key, []).append(term)
    return list(groups.values())


def _is_sum_times_factors(figures: Document, amounts: Sequence[Document], groups: Sequence[Group]) -> bool:
    return (
        not figures["formula"]
        and len({(tuple(term["factors"]), term["unit_factor"]) for term in amounts}) == 1
        and all(len({term["kind"] == "factor" for term in group}) == 1 for group in groups)
    )


def _reading(term: Document) -> float | None:
    """The size of each reading, where they are all alike."""
    return term.get("capacity") or term.get("amount")


def _expanded(term: Document, worst_case: bool) -> float:
    if term["correlated"] or not worst_case or term["uncertainty_pct"] is None:
        return term["expanded_uncertainty"]
    read = term["capacity"] * term["readings"] if term["kind"] == "stock" else term["value"]
    return read * term["uncertainty_pct"] / 100


def _factor_pct(term: Document) -> float:
    quantity = term["applies_to_quantity"]
    return abs(term["sensitivity"] * term["expanded_uncertainty"] / quantity) * 100 if quantity else 0


def _square(group: Group, worst_case: bool, scaled: bool) -> str:
    first = group[0]
    if len(group) == 1 and not (first["correlated"] or worst_case) and _reading(first):
        return times(entered(first["readings"]), squared(_one_reading(first, scaled)))
    return squared(" + ".join(_all_readings(term, worst_case, scaled) for term in group))


def _scale(term: Document, scaled: bool) -> str:
    return amount(abs(term["sensitivity"])) if scaled else ""


def _one_reading(term: Document, scaled: bool) -> str:
    return times(entered(_reading(term) or 0), share(term["uncertainty_pct"]), _scale(term, scaled))


def _all_readings(term: Document, worst_case: bool, scaled: bool) -> str:
    if term["kind"] == "factor":
        return times(amount(abs(term["applies_to_quantity"])), share(_factor_pct(term)))
    if _reading(term):
        return times(entered(term["readings"]), _one_reading(term, scaled))
    adds_up = term["correlated"] or worst_case or term["readings"] == 1
    if term["uncertainty_pct"] is None or not adds_up:
        return times(amount(term["expanded_uncertainty"]), _scale(term, scaled))
    value = term["effective_value"] if term["kind"] == "input" else term["value"]
    return times(entered(abs(value)), share(term["uncertainty_pct"]), _scale(term, scaled))
