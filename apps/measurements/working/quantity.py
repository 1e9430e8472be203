"""The quantity and the emissions, with the numbers filled in."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.calculation import units
from apps.core.canonical import Document
from apps.measurements.working.signs import Step, amount, entered, signed_sum, times

# A number comes first, so that the e of 1e3 is never taken for a symbol.
_WORDS = re.compile(r"[\d.]+(?:[eE][+-]?\d+)?|[^\W\d]\w*|\s*(?:\*\*|\*|/|\+|-)\s*")
_OPERATORS = {"**": " ^ ", "*": " × ", "/": " / ", "+": " + ", "-": " − "}


def quantity_steps(figures: Document) -> Iterator[Step]:
    terms, result = figures["terms"], amount(figures["quantity"], figures["unit"])
    if figures["formula"]:
        for term in terms:
            if term["value"] != term["effective_value"]:
                yield _made_absolute(term, term["effective_value"])
        values = {term["id"]: _operand(term["effective_value"]) for term in terms}
        filled = _written(figures["formula"], values)
        symbols = _written(figures["formula"], {})
        yield Step(
            _("Quantity"),
            symbols if len(terms) == 1 and symbols in values else f"{symbols} = {filled}",
            result,
        )
        return
    factors = {term["id"]: term for term in terms if term["kind"] == "factor"}
    for factor in factors.values():
        yield from _conversion(factor)
    bundles: dict[tuple[tuple[str, ...], float], list[str]] = {}
    for term in terms:
        if term["kind"] == "line" or (term["kind"] == "stock" and (term["opening"] or term["closing"])):
            bundles.setdefault((tuple(term["factors"]), term["unit_factor"]), []).append(_addend(term))
    parts = []
    for (applied, unit_factor), addends in bundles.items():
        multipliers = [_multiplier(factors[key]) for key in applied]
        if unit_factor != 1:
            multipliers.append(_("%(number)s (for the units)") % {"number": entered(unit_factor)})
        total = signed_sum(addends)
        parts.append(times(f"({total})" if multipliers and len(addends) > 1 else total, *multipliers))
    expression = signed_sum(parts)
    if expression != result:
        yield Step(_("Quantity"), expression, result)


def emission_steps(figures: Document, stream: Document) -> Iterator[Step]:
    if figures["emissions_t"] is None:
        return
    result = amount(figures["emissions_t"], "t CO2(e)" if figures.get("gas") == "N2O" else "t CO2")
    if stream.get("emissions_t") is not None:
        yield Step(_("Stated by the operator"), "", result)
        return
    parts = [amount(figures["quantity"], figures["unit"])]
    for factor in figures["calculation_factors"]:
        value = entered(factor["value"], factor_unit(factor, figures))
        if factor["id"] == "biomass_fraction":
            value = f"(1 − {value})"
        elif factor["id"] == "carbon_content" and factor["value"]:
            value = times(value, amount(factor["effective_value"] / factor["value"], "t CO2/t C"))
        parts.append(value)
    if stream.get("output"):
        yield Step(_("Output of a mass balance, subtracted"), f"−{times(*parts)}", result)
    else:
        yield Step(_("Emissions"), times(*parts), result)


def factor_unit(factor: Document, figures: Document) -> str:
    unit = figures["unit"] or _("unit")
    per = "TJ" if any(item["id"] == "ncv" for item in figures["calculation_factors"]) else unit
    return {"ncv": f"TJ/{unit}", "emission_factor": f"t CO2/{per}", "carbon_content": f"t C/{per}"}.get(
        factor["id"], ""
    )


def _written(formula: str, values: dict[str, str]) -> str:
    return _WORDS.sub(
        lambda word: _OPERATORS.get(word[0].strip()) or values.get(word[0], word[0]), formula
    ).strip()


def _operand(value: float) -> str:
    return f"({entered(value)})" if value < 0 else entered(value)


def _addend(term: Document) -> str:
    if term["kind"] == "stock":
        return f"({entered(term['opening'])} − {entered(term['closing'], term['unit'])})"
    if term["amount"] is None:
        text = entered(term["value"], term["unit"])
    else:
        text = times(entered(term["readings"]), entered(term["amount"], term["unit"]))
    return f"−{text}" if term["direction"] == "out" else text


def _multiplier(factor: Document) -> str:
    if factor["factor_kind"] in ("pressure", "temperature", "moisture") or factor["power"] != 1:
        return amount(factor["effective_value"])
    return entered(factor["effective_value"], units.absolute_unit(factor["unit"] or ""))


def _made_absolute(term: Document, absolute: float) -> Step:
    unit = units.absolute_unit(units.canonical(term["unit"]))
    expression = f"{entered(term['value'], term['unit'])} + {entered(absolute - term['value'])}"
    return Step(_("%(name)s, absolute") % {"name": term["name"]}, expression, entered(absolute, unit))


def _conversion(factor: Document) -> Iterator[Step]:
    kind, unit = factor["factor_kind"], units.absolute_unit(units.canonical(factor["unit"]))
    if factor["absolute_value"] != factor["value"]:
        yield _made_absolute(factor, factor["absolute_value"])
    reading = entered(factor["absolute_value"], unit)
    if kind == "pressure":
        label, base = (
            _("%(name)s, to reference conditions"),
            f"{reading} / {entered(factor['reference'], unit)}",
        )
    elif kind == "temperature":
        label, base = (
            _("%(name)s, to reference conditions"),
            f"{entered(factor['reference'], unit)} / {reading}",
        )
    elif kind == "moisture":
        label, base = _("%(name)s, wet to dry"), f"1 − {reading}"
    elif factor["power"] != 1:
        label, base = "%(name)s", reading
    else:
        return
    expression = base if factor["power"] == 1 else f"({base}) ^ {_operand(factor['power'])}"
    yield Step(label % {"name": factor["name"]}, expression, amount(factor["effective_value"]))
