"""The [segy] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section


class SegySettings(Section):
    """How a SEG-Y file and its horizons are read, where the files do not say."""

    section = "segy"

    inline_byte: int | None = Field(default=None, ge=1, le=237)
    """First byte, counted from 1, of the four-byte inline number in the trace header. Without it, it is found."""
    crossline_byte: int | None = Field(default=None, ge=1, le=237)
    """The same for the crossline number, or for the CDP number of a line."""
    x_byte: int | None = Field(default=None, ge=1, le=237)
    """The same for the easting."""
    y_byte: int | None = Field(default=None, ge=1, le=237)
    """The same for the northing."""
    coordinate_scalar: int | None = Field(default=None, ge=-10_000, le=10_000)
    """Replaces bytes 71-72: a positive value multiplies the coordinates, a negative one divides them."""
    coordinate_unit: Literal["m", "ft"] | None = None
    """Unit of the coordinates. Without it, what the headers say, else metres."""
    byte_order: Literal["big", "little"] | None = None
    """Without it, the order in which the binary header makes sense."""
    sample_format: Literal[1, 2, 3, 5, 6, 8, 9, 10, 11, 12, 16] | None = None
    """Replaces the binary header's format code: 1 is IBM float, 5 is IEEE float, 2, 3 and 8 are integers."""
    interval_ms: float | None = Field(default=None, gt=0, le=100)
    """Sample interval, where the headers lack it or disagree."""
    start_ms: float | None = Field(default=None, ge=-10_000, le=30_000)
    """Two-way time of the first sample. Without it, the recording delay of the trace headers."""
    domain: Literal["time"] | None = None
    """Set to "time" to read a file whose headers wrongly say that it is in depth."""
    layout: Literal["line"] | None = None
    """Set to "line" to take the traces as one stacked line in file order, whatever their headers say."""
    horizon_unit: Literal["ms", "s"] | None = None
    """Unit of the times in horizon and fault files, over what they say. Without it, values under 20 are seconds."""
    horizon_columns: list[Literal["name", "x", "y", "inline", "crossline", "time", "skip"]] | None = None
    """The leading columns of the horizon files, where they have no header or a wrong one."""
    horizon_null: float | None = None
    """A value that marks a hole in a horizon, besides the usual ones such as -999.25 and 1e30."""
    horizon_reach_m: float | None = Field(default=None, gt=0)
    """A trace farther than this from every pick lies in a hole. Without it, set by the spacing of the picks."""

    @model_validator(mode="after")
    def _pairs_are_whole(self) -> Self:
        for one, other in (("inline_byte", "crossline_byte"), ("x_byte", "y_byte")):
            if (getattr(self, one) is None) != (getattr(self, other) is None):
                raise ValueError(f"set both {one} and {other}, or neither")
        columns = set(self.horizon_columns or ())
        placed = {"x", "y"} <= columns or {"inline", "crossline"} <= columns
        if self.horizon_columns is not None and not (placed and "time" in columns):
            raise ValueError("horizon_columns needs time, and either x and y or inline and crossline")
        return self
