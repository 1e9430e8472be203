"""The shape of a case. Its names are a public contract: add optional fields, rename none."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag

from . import limits
from .fields import (
    Amounts,
    AtLeastOne,
    Count,
    Flag,
    Format,
    Id,
    Name,
    NotNegative,
    Number,
    Positive,
    StepNumber,
    Text,
    Year,
    number,
)
from .gum.formula import MAX_EXPONENT


def _entries(most: int, least: int = 0) -> Any:
    return Field(min_length=least or None, max_length=most)


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Named(Part):
    id: Id
    name: Name | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Component(Part):
    name: Name | None = None
    pct: NotNegative | None = None
    absolute: NotNegative | None = None
    full_scale_pct: NotNegative | None = None
    full_scale: Positive | None = None
    readings: Annotated[list[Number], _entries(limits.READINGS, 2), Field(fail_fast=True)] | None = None
    readings_of: Literal["mean", "single"] = "mean"
    distribution: Literal["normal", "rectangular", "triangular", "unknown"] = "normal"
    k: Positive = 2
    in_service_factor: AtLeastOne = 1


Components = Annotated[list[Component], _entries(limits.COMPONENTS, 1)]


class LegalBasis(Part):
    basis: Literal["legal"]
    mpes_pct: Positive
    mpe_pct: Positive | None = None
    mpe_factor: AtLeastOne | None = None


class SpecificationBasis(Part):
    basis: Literal["specification"]
    mpes_pct: Positive | None = None
    mpe_pct: Positive | None = None


class DefaultBasis(Part):
    basis: Literal["default"]
    type: Id
    load_pct: Annotated[list[NotNegative], _entries(2, 2)]


class CalibrationBasis(Part):
    basis: Literal["calibration"]
    expanded_pct: Positive
    adjustment_factor: AtLeastOne | None = None


class ComponentsBasis(Part):
    basis: Literal["components"]
    components: Components


class Instrument(Named):
    uncertainty: Annotated[
        LegalBasis | SpecificationBasis | DefaultBasis | CalibrationBasis | ComponentsBasis,
        Field(discriminator="basis"),
    ]
    controlled_by: Literal["operator", "partner"] = "operator"
    legal_control: Flag = False
    calibratable: Flag = True
    expired: Flag = False
    steps_met: Annotated[list[StepNumber], _entries(limits.COMPONENTS)] = []
    environment: Literal["clean", "harsh"] = "clean"
    drift_pct: NotNegative | None = None
    unit: Name | None = None


class Measured(Named):
    unit: Name | None = None
    instrument: Id | None = None
    uncertainty: Components | None = None
    correlated: Flag = True
    independence_reason: Text | None = None


class Line(Measured):
    amount: NotNegative | None = None
    count: Count = 1
    amounts: Amounts | None = None
    direction: Literal["in", "out"] = "in"


class Stock(Measured):
    capacity: Positive
    opening: NotNegative = 0
    closing: NotNegative = 0
    correlated: Flag = False


class Input(Measured):
    value: Number
    exact: Flag = False


class Factor(Input):
    power: Annotated[float, number(ge=-MAX_EXPONENT, le=MAX_EXPONENT)] = 1
    applies_to: Annotated[list[Id], _entries(limits.TERMS, 1)] | None = None
    kind: Literal["density", "pressure", "temperature", "moisture", "other"] = "other"
    reference: Number | None = None
    ambient: Positive | None = None


FactorId = Literal[
    "ncv",
    "emission_factor",
    "oxidation_factor",
    "conversion_factor",
    "carbon_content",
    "biomass_fraction",
]
FRACTIONS = ("oxidation_factor", "conversion_factor", "biomass_fraction")


class CalculationFactor(Input):
    id: FactorId
    value: NotNegative


class Balance(Part):
    lines: Annotated[list[Line], _entries(limits.LINES)]
    stocks: Annotated[list[Stock], _entries(limits.LINES)] = []
    factors: Annotated[list[Factor], _entries(limits.FACTORS)] = []


class Correlation(Part):
    between: Annotated[list[Id], _entries(2, 2)]
    r: Annotated[float, number(ge=-1, le=1)]


class Formula(Part):
    formula: Annotated[str, Field(min_length=1)]
    inputs: Annotated[list[Input], _entries(limits.INPUTS)]
    correlations: Annotated[list[Correlation], _entries(limits.CORRELATIONS)] = []


def _kind_of_measurement(value: Any) -> str:
    is_formula = (
        isinstance(value, dict) and "lines" not in value and ("formula" in value or "inputs" in value)
    )
    return "formula" if is_formula else "balance"


class SourceStream(Named):
    type: Id
    measurement: Annotated[
        Annotated[Balance, Tag("balance")] | Annotated[Formula, Tag("formula")],
        Discriminator(_kind_of_measurement),
    ]
    unit: Name | None = None
    size_class: Literal["major", "minor", "de-minimis"] = Field("major", alias="class")
    method: Literal["calculation", "fall-back"] = "calculation"
    emissions_t: NotNegative | None = None
    calculation_factors: Annotated[list[CalculationFactor], _entries(limits.FACTORS)] = []
    output: Flag = False
    fuel: Id | None = None


class EmissionSource(Named):
    gas: Literal["CO2", "N2O", "CO2-transfer"]
    measurement: Formula
    emissions_t: NotNegative
    unit: Name | None = None
    size_class: Literal["major", "minor"] = Field("major", alias="class")
    method: Literal["measurement", "fall-back"] = "measurement"


class Installation(Part):
    name: Name
    average_emissions_t: NotNegative
    n2o_activity: Flag = False
    simple: Flag = False


class Options(Part):
    accept_on_threshold: Flag = False


class Case(Part):
    """Everything that the figures of an uncertainty assessment depend on."""

    format: Format
    rulebook: Literal["eu-2021", "eu-2012", "ua-2020"]
    year: Year
    installation: Installation
    options: Options = Options()
    instruments: Annotated[list[Instrument], _entries(limits.INSTRUMENTS)] = []
    source_streams: Annotated[list[SourceStream], _entries(limits.STREAMS)] = []
    emission_sources: Annotated[list[EmissionSource], _entries(limits.STREAMS)] = []
