"""The tasks of inversion."""

from tasks.inversion._inversion_site import horizon_grids as horizon_grids
from tasks.inversion._maps import STAGE as maps
from tasks.inversion._task import STAGE as inversion

__all__ = ["inversion", "maps"]
