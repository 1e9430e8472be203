"""From parsed JSON to a checked case, or to faults in the project's own words."""

from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from . import limits
from .case import Case, Instrument
from .checks import case_faults, instrument_faults
from .faults import CaseError, Fault, Location, fault, refusal
from .figures import for_sentence
from .rulebooks import Rulebook

Model = TypeVar("Model", bound=BaseModel)

_BASES = ("legal", "specification", "default", "calibration", "components")
_PLAIN_CODES = {
    "missing": "required",
    "extra_forbidden": "unknown-field",
    "invalid_key": "unknown-field",
    "model_type": "not-object",
    "model_attributes_type": "not-object",
    "list_type": "not-list",
    "string_type": "not-string",
    "string_unicode": "not-string",
    "string_too_short": "empty",
    "bool_type": "not-boolean",
    "float_type": "not-number",
    "finite_number": "not-number",
    "int_type": "not-integer",
}
_LIMIT_CODES = {
    "greater_than_equal": ("at-least", "ge"),
    "greater_than": ("above", "gt"),
    "less_than_equal": ("at-most", "le"),
    "too_short": ("too-few", "min_length"),
    "too_long": ("too-many", "max_length"),
    "string_too_long": ("too-long", "max_length"),
}


def read_case(document: Any) -> Case:
    _check_size(document)
    case = _validate(Case, document)
    _refuse_any(case_faults(case))
    return case


def read_instrument(document: Any, book: Rulebook) -> Instrument:
    instrument = _validate(Instrument, document)
    _refuse_any(instrument_faults(instrument, book, ()))
    return instrument


def _refuse_any(faults: Iterator[Fault]) -> None:
    error = CaseError(faults)
    if error.faults:
        raise error


def _listed(parent: Any, key: str) -> list[Any]:
    items = parent.get(key) if isinstance(parent, dict) else None
    return items if isinstance(items, list) else []


def _check_size(document: Any) -> None:
    """Counts before anything is built, so that an oversize case is refused at once."""
    terms = readings = 0
    for key in ("source_streams", "emission_sources"):
        for index, subject in enumerate(_listed(document, key)[: limits.STREAMS]):
            measurement = subject.get("measurement") if isinstance(subject, dict) else None
            location = (key, index, "measurement")
            terms += sum(len(_listed(measurement, part)) for part in ("lines", "stocks", "factors", "inputs"))
            if terms > limits.TERMS:
                raise refusal(location, "too-many-terms", limit=limits.TERMS)
            for number, line in enumerate(_listed(measurement, "lines")):
                readings += len(_listed(line, "amounts"))
                if readings > limits.READINGS:
                    raise refusal(
                        (*location, "lines", number, "amounts"), "too-many-readings", limit=limits.READINGS
                    )


def _validate(model: type[Model], document: Any) -> Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise CaseError(map(_fault, error.errors(include_url=False, include_input=False))) from None


def _fault(error: ErrorDetails) -> Fault:
    location, kind, context = _without_tag(error["loc"]), error["type"], dict(error.get("ctx", {}))
    if kind == "case":
        index = (context.pop("index"),) if "index" in context else ()
        return fault((*location, *index), context.pop("code"), **context)
    if kind in _LIMIT_CODES:
        code, key = _LIMIT_CODES[kind]
        if code == "too-few" and context[key] == 1:
            return fault(location, "empty")
        return fault(location, code, limit=for_sentence(float(context[key])))
    if kind == "literal_error":
        return fault(
            location, "not-a-choice", choices=context["expected"].replace(" or ", ", ").replace("'", "")
        )
    if kind in ("union_tag_invalid", "union_tag_not_found"):
        return fault((*location, "basis"), "not-a-choice", choices=", ".join(_BASES))
    return fault(location, _PLAIN_CODES.get(kind, "invalid"))


def _without_tag(location: Location) -> Location:
    """Pydantic names the branch of a union in a location. It is no part of the document."""
    if location[:1] == ("uncertainty",):
        return location[:1] + location[2:]
    if location[:3:2] in (("instruments", "uncertainty"), ("source_streams", "measurement")):
        return location[:3] + location[4:]
    return location
