"""What is known of a well beside its samples: where it stands, and where each curve and table came from."""

from typing import Literal

from pydantic import Field

from petrocore.common.validated import Finite, Positive, Validated


class CurveHeader(Validated):
    """Where one column of a well's logs came from."""

    source: str
    """The mnemonic in the file."""
    unit: str
    description: str
    file: str
    source_unit: str = ""
    """The unit as the file spells it."""
    matrix: Literal["limestone", "sandstone", "dolomite"] | None = None
    """For a neutron, the rock whose units it is in, where the file says."""
    counts: bool = False
    """For a gamma ray: it is not calibrated to API units."""
    rank: float = 0
    """Its place in the order of choice among the file's curves; the lowest wins."""
    spliced: tuple[str, ...] = ()
    """The other curves that fill its gaps."""


class WellHeader(Validated):
    """A well's position, datum and drilling parameters, each from the surest source. None where no source has it."""

    x: Finite | None = None
    """Easting of the well head, in map units."""
    y: Finite | None = None
    """Northing of the well head, in map units."""
    kb_m: Finite | None = None
    """Height of the rig floor above sea level."""
    water_depth_m: Finite | None = None
    map_unit_m: Positive = 1.0
    """Metres in a map unit."""
    parameters: dict[str, float] = Field(default_factory=dict)
    """From the log's header: BS (in); BHT, SURFACE_TEMPERATURE (degC); RMF, RM, RW (ohm.m), each with its
    ..._TEMPERATURE; TD, GROUND_LEVEL (m); MUD_DENSITY (g/cm3); RECEIVER_SPACING (ft); LATITUDE, LONGITUDE (degrees
    north and east)."""
    curves: dict[str, CurveHeader] = Field(default_factory=dict)
    """By the name of the column."""
    ignored: tuple[str, ...] = ()
    """What the log files hold that was not read, and why."""
    origins: dict[str, str] = Field(default_factory=dict)
    """The source of each of `x`, `y`, `kb_m` and `water_depth_m` that is known."""
    tables: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """The files that gave each table, such as "tops"."""
    unread: dict[str, str] = Field(default_factory=dict)
    """The message for each file beside the logs that could not be read."""

    @property
    def gamma_in_counts(self) -> bool:
        """Whether the well has a gamma ray that is not calibrated to API units."""
        return "GR" in self.curves and self.curves["GR"].counts

    @property
    def neutron_matrix(self) -> Literal["limestone", "sandstone", "dolomite"] | None:
        """The rock whose units the neutron is in, if the well has one and its file says."""
        return self.curves["NPHI"].matrix if "NPHI" in self.curves else None
