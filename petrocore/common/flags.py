"""Why a sample is not simply good and measured."""

from enum import IntFlag


class Flag(IntFlag):
    """The bits of a <CURVE>_FLAG column. A masked sample is NaN unless it is also FILLED; a doubtful one is kept."""

    RANGE = 1
    """Masked: physically impossible, or outside the user's limits."""
    FLAT = 2
    """Masked: one value repeated, as padding or from a dead tool; or a straight line drawn across a gap."""
    SPIKE = 4
    """Masked: sharper than the tool can resolve, and seen by no other tool."""
    CYCLE_SKIP = 8
    """Masked: the sonic triggered on a later cycle."""
    CASING = 16
    """Masked: read through casing. The gamma ray is weakened but kept."""
    BAD_HOLE = 32
    """Doubtful: a washout or thick mud cake, for the tools that touch the wall."""
    CORRECTION = 64
    """Doubtful: a large density correction."""
    BARITE = 128
    """Doubtful: PEF in barite mud."""
    GAP = 256
    """The file has no value here, but has some above and below."""
    FILLED = 512
    """Not measured: interpolated across a short gap or, for the bit size, inferred."""
    NOT_LOGGED = 1024
    """Above the curve's first value or below its last."""
    CLIPPED = 2048
    """Doubtful: resistivity at the top of the tool's range. The truth is at least this."""
    USER = 4096
    """Masked by the setting qc.mask."""
