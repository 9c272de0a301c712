"""The [porosity] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section


class VariogramSettings(Section):
    """The variogram of what impedance and the layers' means leave unexplained. A key that is not given is fitted."""

    model: Literal["spherical", "exponential", "gaussian"] | None = None
    """Its shape. Without it, whichever of the first two fits the impedance better."""
    major_range_m: float | None = Field(default=None, ge=1, le=1e6)
    """The practical range along the layers, in the direction where it is longest."""
    minor_range_m: float | None = Field(default=None, ge=1, le=1e6)
    """That at right angles. If only one of the two is given, their fitted ratio is kept."""
    azimuth_deg: float | None = Field(default=None, ge=0, le=360)
    """Of the major range, clockwise from north."""
    vertical_range_ms: float | None = Field(default=None, ge=0.01, le=10_000)
    """The range across the layers, in two-way time where the interval has its mean thickness. If it is not
    given, a share of the sill may also be found to persist through all the layers."""
    nugget: float | None = Field(default=None, ge=0, lt=1)
    """As a share of the sill."""
    sill: float | None = Field(default=None, ge=0.001, le=4)
    """In normal scores, whose whole variance is 1."""

    @model_validator(mode="after")
    def _major_is_the_longer(self) -> Self:
        if self.major_range_m and self.minor_range_m and self.minor_range_m > self.major_range_m:
            raise ValueError("minor_range_m must not exceed major_range_m")
        return self


class IntervalSettings(Section):
    """How one interval between two horizons is modelled."""

    method: Literal["cokriging", "kriging", "regression", "none"] = "cokriging"
    """Simulation guided by impedance; simulation from the wells alone; a line from impedance; or nothing."""
    layers: int | None = Field(default=None, ge=1, le=1000)
    """Proportional layers. Without it, as many as there are seismic samples in the mean thickness."""
    log_error: float = Field(default=0.01, ge=0, le=0.1)
    """The standard deviation of an error that all the wells' effective porosity shares, as from a wrong grain density
    or shale volume. No comparison between wells can show it. It widens low and high, and leaves the middle alone."""
    cutoff: float = Field(default=0.15, gt=0, lt=1)
    """The probability volume gives the chance that effective porosity is at least this."""
    geobody_porosity: tuple[float, float] | None = None
    """The range of porosity in a geobody, such as [0.13, 0.30] for coquina banks. Without it, from `cutoff` up."""
    geobody_min_cells: int = Field(default=20, ge=1)
    """Smaller geobodies are not listed."""
    variogram: VariogramSettings = Field(default_factory=VariogramSettings)

    @model_validator(mode="after")
    def _range_rises(self) -> Self:
        if self.geobody_porosity and not 0 <= self.geobody_porosity[0] < self.geobody_porosity[1] <= 1:
            raise ValueError("geobody_porosity must be [lower, higher], as fractions")
        return self


class PorositySettings(IntervalSettings):
    """Porosity between the wells."""

    section = "porosity"

    realisations: int = Field(default=100, ge=10, le=2000, multiple_of=2)
    """How many are simulated. They come in mirrored pairs."""
    seed: int = Field(default=0, ge=0)
    """Another seed gives other realisations."""
    min_wells: int = Field(default=3, ge=2)
    """An interval with porosity in fewer tied wells gets the regression."""
    max_cells: int = Field(default=4_000_000, ge=1000)
    """A larger grid keeps only every second, third or later trace in each direction."""
    export: list[Literal["vtk", "grdecl"]] = Field(default=["vtk"])
    """The formats that the grid is written in."""
    intervals: dict[str, IntervalSettings] = Field(default_factory=dict)
    """Settings for single intervals, each named for the horizon at its top."""
