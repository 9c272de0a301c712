"""The [files."path"] tables."""

from typing import Literal

from pydantic import Field

from petrocore.settings.logs import LogFileSettings

Kind = Literal[
    "logs", "survey", "tops", "checkshots", "positions", "core", "lithology", "agp", "seismic", "horizon", "faults",
    "lab",
]  # fmt: skip

Role = Literal[
    "well", "md", "tvd", "tvdss", "inclination", "azimuth", "x", "y", "twt", "owt", "zone", "qualifier", "top", "base",
    "lithology", "porosity", "permeability", "grain_density", "kb", "water_depth",
]  # fmt: skip


class FileSettings(LogFileSettings):
    """How one file is read, where the file itself is ambiguous. The path may be a glob pattern."""

    kind: Kind | None = None
    """What the file holds. Without it, this is told from its content and its name."""
    sheet: str | None = None
    """The only tab of a workbook that is read as tops, a survey or another table."""
    columns: dict[Role, str | int] = Field(default_factory=dict)
    """The columns of a table, by heading or by number from 1: ``{ md = "Prof", zone = 2 }``."""
    depth_reference: Literal["md", "tvd", "tvdss"] | None = None
    """What a table's "depth", "top" and "base" are: measured, vertical below the rig floor, or below sea level."""
    time: Literal["one-way", "two-way"] | None = None
    """What a table's times are."""
    time_unit: Literal["s", "ms"] | None = None
    """The unit of a table's times."""
    angle_unit: Literal["deg", "rad"] | None = None
    """The unit of a survey's inclination and azimuth."""
    porosity_unit: Literal["%", "fraction"] | None = None
    """The unit of the porosity of core plugs."""
    scheme: str | None = None
    """Which description is read from a lithology table that holds several. Without it, the one that covers most."""
