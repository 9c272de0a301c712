"""Tell what a table holds from its headings and its name."""

import math
import re
from pathlib import Path

import numpy as np

from petrocore.formats.tables._grid import Grid
from petrocore.formats.tables._headings import TIME_ROLES, WELL_DEPTH_ROLES
from petrocore.formats.text import nulls_in_column, words_of

_NAME_HINTS = {
    "checkshots": r"checks?|checkshots?|shots?|cks?|cs|vsp|tz|td|tdr|timedepth|twt|owt|velocity|tempo",
    "survey": r"surveys?|dev|deviations?|path|wellpath|traj|trajectory|trajetoria|directional|direcional|desvio|dir",
    "lithology": r"litho?|lithology|litologias?|lito|facies",
    "tops": r"tops?|topos?|welltops|picks?|markers?|marcos?|marcadores|zones?|zonas?|formations?|formacoes",
    "core": r"cores?|plugs?|plugues?|rcal?|cca|testemunhos?",
    "positions": r"positions?|locations?|coord(inate|enada)?s?|wellheads?|heads?|headers?|locacao|locacoes|posicoes",
}


def kind_by_name(path: Path, tab: str = "") -> str | None:
    """The kind that the tab's name, the file's or its folder's suggests."""
    for name in (tab, path.name, path.parent.name):
        words = re.findall("[a-z]+", " ".join(words_of(name)))
        for kind, pattern in _NAME_HINTS.items():
            if any(re.fullmatch(pattern, word) for word in words):
                return kind
    return None


def hinted_kind(grid: Grid) -> str | None:
    return kind_by_name(grid.sheet.path, grid.sheet.name)


def kind_by_headings(grid: Grid) -> str | None:
    """The kind that the roles of the columns show. The table's name only settles what they leave open."""
    roles = grid.roles
    hint = hinted_kind(grid)
    has_well_depth = bool(roles & WELL_DEPTH_ROLES)
    if not has_well_depth and _lists_well_heads(roles, hint):
        return "positions"
    if _is_z_against_time(grid):
        return "checkshots"
    # Without a well, a plain Z is more likely a horizon's.
    z_is_in_a_well = "z" in roles and ("well" in roles or hint == "checkshots")
    return _kind_with_depths(grid, hint) if has_well_depth or z_is_in_a_well else None


def _kind_with_depths(grid: Grid, hint: str | None) -> str | None:
    """The most telling columns come first: tops may have times, and a survey may have a column of remarks."""
    roles = grid.roles
    if {"lithology", "top"} <= roles and not ("zone" in roles and hint == "tops"):
        return "lithology"
    if "inclination" in roles and "zone" not in roles:
        return "survey"
    if roles & {"porosity", "permeability", "grain_density"} and "base" not in roles:
        return "core"
    names_are_zones = "name" in roles and hint in (None, "tops", "lithology") and "kb" not in roles
    if "zone" in roles or names_are_zones:
        return "lithology" if hint == "lithology" and "base" in roles else "tops"
    if roles & TIME_ROLES:
        return None if hint != "checkshots" and _is_a_surface(grid) else "checkshots"
    if roles & {"well", "name"} and ({"x", "y"} <= roles or "kb" in roles) and _has_one_row_to_a_well(grid):
        return "positions"
    if "lithology" in roles:
        return "lithology"
    if roles & {"md", "depth"} and roles & {"tvd", "tvdss", "z"}:
        is_only_a_path = roles & {"x", "east_offset"} or all(heading.role for heading in grid.headings)
        if hint == "survey" or (hint is None and is_only_a_path):
            return "survey"
    return None


def _lists_well_heads(roles: set[str], hint: str | None) -> bool:
    if not roles & {"well", "name"} or "zone" in roles:
        return False
    if roles & {"kb", "water_depth"}:
        return True
    is_placed = {"x", "y"} <= roles or "latitude" in roles
    may_be_a_horizon = "z" in roles and "well" not in roles and hint != "positions"
    return is_placed and not may_be_a_horizon


def _is_z_against_time(grid: Grid) -> bool:
    roles = grid.roles
    has_both = "z" in roles and bool(roles & {"twt", "owt"})
    return has_both and not roles & {"x", "zone", "name"} and len(grid.headings) <= 3


def _is_a_surface(grid: Grid) -> bool:
    """A horizon may give both a depth and a time. Unlike a well, it spreads much farther than it falls."""
    if not {"x", "y", "depth"} <= grid.roles or grid.roles & {"well", "md"}:
        return False
    extents = {}
    for index, heading in enumerate(grid.headings):
        if heading.role in ("x", "y", "depth"):
            values = grid.sheet.numbers(grid.column(index))
            values = values[np.isfinite(values) & ~nulls_in_column(values, None)]
            extents[heading.role] = float(np.ptp(values)) if values.size else 0.0
    return 2 * extents["depth"] < math.hypot(extents["x"], extents["y"])


def _has_one_row_to_a_well(grid: Grid) -> bool:
    index = next(index for index, heading in enumerate(grid.headings) if heading.role in ("well", "name"))
    return len(set(grid.column(index))) == len(grid.rows)
