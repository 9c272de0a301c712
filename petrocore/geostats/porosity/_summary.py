"""What is kept of a porosity model besides its tables: its verdict, and the statistics that the report draws."""

from typing import Annotated, Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from petrocore.common.validated import Finite, Fraction, NotNegative, Positive, Validated
from petrocore.geostats import Experimental, Regression, Variogram


class Verdict(Validated):
    """RMS errors in porosity at the wells that were left out. None where there is no such score."""

    scored_wells: NonNegativeInt
    error: NotNegative | None
    kriging_error: NotNegative | None
    regression_error: NotNegative | None
    inside: Fraction | None
    """The share of their cells that lie between low and high; 0.8 is right."""


class Line(Validated):
    """porosity = intercept + slope x impedance."""

    intercept: Finite
    slope: Finite

    @classmethod
    def of(cls, regression: Regression) -> "Line":
        return cls(intercept=regression.intercept, slope=regression.slope)


class Histogram(Validated):
    """The share of the cells of all realisations in each bin of porosity, from zero up."""

    step: Positive
    shares: list[Fraction]


class DeclusteredCells(Validated):
    """The porosity of the wells' cells, and the weight of each in the histogram."""

    porosity: list[Finite]
    weights: list[Fraction]

    @model_validator(mode="after")
    def _one_weight_to_a_cell(self) -> Self:
        if len(self.weights) != len(self.porosity):
            raise ValueError("each cell needs one weight")
        return self


class VariogramPoints(Validated):
    """An experimental variogram. Lags are (east, north, vertical), in metres and ms."""

    lags: list[tuple[Finite, Finite, Finite]]
    semivariance: list[NotNegative]
    pairs: list[Positive]

    @classmethod
    def of(cls, points: Experimental) -> "VariogramPoints":
        return cls(lags=points.lags.tolist(), semivariance=points.semivariance.tolist(), pairs=points.pairs.tolist())

    @model_validator(mode="after")
    def _one_value_to_a_lag(self) -> Self:
        if not len(self.lags) == len(self.semivariance) == len(self.pairs):
            raise ValueError("each lag needs one semivariance and one count of pairs")
        return self


class IntervalSummary(Validated):
    """Without a grid there is only the regression. Without simulation there is nothing from `variogram` on."""

    regression: Line
    histogram: Histogram | None = None
    wells: dict[str, list[NonNegativeInt]] = Field(default_factory=dict)
    """The traces of the columns that each well drills."""
    faulted: list[NonNegativeInt] = Field(default_factory=list)
    """The traces of the columns next to a fault."""
    traces_to_a_column: PositiveInt = 1

    variogram: Variogram | None = None
    """Of the residual, in normal scores."""
    persistent: Fraction = 0.0
    """The share of its sill that all the layers of a column have in common."""
    vertical: VariogramPoints | None = None
    between_wells: VariogramPoints | None = None
    impedance: VariogramPoints | None = None
    """Of ln(impedance) along the layers."""
    impedance_variogram: Variogram | None = None
    """None also where the impedance does not vary along them."""
    declustered: DeclusteredCells | None = None

    @model_validator(mode="after")
    def _simulation_is_whole(self) -> Self:
        if self.variogram and not (self.vertical and self.between_wells and self.impedance and self.declustered):
            raise ValueError("a simulated interval needs its experimental variograms and its wells' cells")
        return self


class PorositySummary(Verdict):
    """How a survey's porosity was modelled, and how it scores."""

    gridded: bool
    """False where no interval could be modelled, and one line serves the whole window."""
    cutoff: Fraction
    realisations: PositiveInt | None = None
    """With a grid."""
    correlation: Annotated[float, Field(ge=-1, le=1)] | None = None
    """Of porosity with impedance, without a grid."""
    intervals: dict[str, IntervalSummary] = Field(min_length=1)

    @model_validator(mode="after")
    def _fits_its_method(self) -> Self:
        if (self.realisations if self.gridded else self.correlation) is None:
            raise ValueError("a gridded model needs its realisations, and any other its correlation")
        return self
