"""The kinds of value in a case. Strict: a boolean or a string is never a number."""

import struct
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema
from pydantic_core import PydanticCustomError

from . import limits
from .gum.variables import Array


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def number(**bounds: Any) -> Any:
    return Field(strict=True, allow_inf_nan=False, **({"le": limits.MAGNITUDE} | bounds))


Number = Annotated[float, number(ge=-limits.MAGNITUDE)]
NotNegative = Annotated[float, number(ge=0)]
Positive = Annotated[float, number(gt=0)]
AtLeastOne = Annotated[float, number(ge=1)]
Flag = Annotated[bool, Field(strict=True)]
Id = Annotated[str, Field(min_length=1, max_length=limits.ID_LENGTH)]
Name = Annotated[str, Field(max_length=limits.NAME_LENGTH)]
Text = Annotated[str, Field(max_length=limits.TEXT_LENGTH)]
Format = Annotated[int, Field(strict=True, ge=1, le=1), BeforeValidator(_whole)]
Year = Annotated[int, Field(strict=True, ge=1990, le=2200), BeforeValidator(_whole)]
StepNumber = Annotated[int, Field(strict=True, ge=1, le=4), BeforeValidator(_whole)]
Count = Annotated[int, Field(strict=True, ge=1, le=limits.COUNT), BeforeValidator(_whole)]


def _refuse(code: str, **values: Any) -> PydanticCustomError:
    return PydanticCustomError("case", "invalid", {"code": code, **values})


def _amounts(items: Any) -> Array:
    """Checks a list of readings as one array. Only a list with a fault in it is walked item by item."""
    if not isinstance(items, list):
        raise _refuse("not-list")
    if not items:
        raise _refuse("empty")
    if len(items) > limits.READINGS:
        raise _refuse("too-many", limit=limits.READINGS)
    try:
        array = np.frombuffer(struct.pack(f"{len(items)}d", *items))
    except (struct.error, OverflowError):
        pass
    else:
        # Only a 0 or a 1 can have been a boolean.
        suspects = map(items.__getitem__, np.flatnonzero((array == 0) | (array == 1)).tolist())
        if array.min() >= 0 and array.max() <= limits.MAGNITUDE and bool not in map(type, suspects):
            return array
    for index, item in enumerate(items):
        if isinstance(item, bool) or not isinstance(item, int | float) or item != item:
            raise _refuse("not-number", index=index)
        if item < 0:
            raise _refuse("at-least", index=index, limit=0)
        if item > limits.MAGNITUDE:
            raise _refuse("at-most", index=index, limit=limits.MAGNITUDE)
    raise _refuse("invalid")


Amounts = Annotated[
    Any,
    PlainValidator(_amounts),
    WithJsonSchema(
        {
            "type": "array",
            "items": {"type": "number", "minimum": 0, "maximum": limits.MAGNITUDE},
            "minItems": 1,
            "maxItems": limits.READINGS,
        }
    ),
]
