"""Tell what a table holds from its headings, or without any from its name and its values."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from petrocore._arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats._grid import Grid, unfolded
from petrocore.formats._headings import DEPTH_ROLES, Heading, read_heading, split_unit, words_of
from petrocore.formats._text import file_setting
from petrocore.settings.files import FileSettings

NAME_HINTS = {
    "checkshots": r"checks?|checkshots?|shots?|cks?|cs|vsp|tz|td|tdr|timedepth|twt|owt|velocity|tempo",
    "survey": r"surveys?|dev|deviations?|path|wellpath|traj|trajectory|trajetoria|directional|direcional|desvio|dir",
    "lithology": r"litho?|lithology|litologias?|lito|facies",
    "tops": r"tops?|topos?|welltops|picks?|markers?|marcos?|marcadores|zones?|zonas?|formations?|formacoes",
    "core": r"cores?|plugs?|plugues?|rcal?|cca|testemunhos?",
    "positions": r"positions?|locations?|coord(inate|enada)?s?|wellheads?|heads?|headers?|locacao|locacoes|posicoes",
}
_NOT_OF_TOPS = frozenset(["zone", "name", "lithology", "inclination", "porosity", "permeability", "kb", "sample"])


def kind_by_name(path: Path, tab: str = "") -> str | None:
    """The kind that the tab's name, the file's or its folder's suggests."""
    for name in (tab, path.name, path.parent.name):
        words = re.findall("[a-z]+", " ".join(words_of(name)))
        for kind, pattern in NAME_HINTS.items():
            if any(re.fullmatch(pattern, word) for word in words):
                return kind
    return None


def hinted_kind(grid: Grid) -> str | None:
    return kind_by_name(grid.sheet.path, grid.sheet.name)


def with_named_columns(grid: Grid, options: FileSettings) -> Grid:
    """The roles and units that petrocore.toml gives, over those of the headings."""
    units = {name.casefold(): read_heading(f"x ({unit})").unit for name, unit in options.units.items()}
    stated = [
        replace(h, unit=units.get(_bare(h.text)) or units.get(h.text.casefold()) or h.unit) for h in grid.headings
    ]
    grid = replace(grid, headings=stated)
    if not options.columns:
        return grid
    headings = list(grid.headings) or [Heading(f"column {n + 1}") for n in range(_usual_width(grid))]
    headings = [replace(h, role=None) if h.role in options.columns else h for h in headings]
    names = [{h.text.casefold(), _bare(h.text)} for h in headings]
    for role, column in options.columns.items():
        found = [i for i in range(len(names)) if column == i + 1 or str(column).casefold() in names[i]]
        if not found:
            remedy = f"Set {file_setting(grid.sheet.path, 'columns')} from: {', '.join(h.text for h in headings)}"
            raise InputError(grid.sheet.path, f"it has no column {column!r}", remedy)
        text = headings[found[0]].text
        unit = headings[found[0]].unit or read_heading(re.sub(r"^[^(\[]*", "x ", text)).unit
        headings[found[0]] = Heading(text, role, -1, unit)
    return replace(grid, headings=headings)


def _bare(heading: str) -> str:
    return re.split(r" ?[(\[]", heading.casefold())[0]


def as_tops(grid: Grid, kind: str | None) -> Grid:
    """Layouts that the headings alone misdescribe: names under "Top" or an unknown heading, or a column to a zone."""
    kind = kind or hinted_kind(grid)
    if not grid.rows or grid.roles & _NOT_OF_TOPS or kind not in (None, "tops", "lithology"):
        return grid
    if grid.roles & DEPTH_ROLES:
        return _with_names_column(grid, kind)
    if kind != "tops" or "well" not in grid.roles:
        return grid
    well = next(index for index, heading in enumerate(grid.headings) if heading.role == "well")
    zones = [(index, h.text) for index, h in enumerate(grid.headings) if h.role is None and h.text]
    units = {read_heading(re.sub(r"^[^(\[]*", "x ", text)).unit for _, text in zones} - {None}
    rows = [
        replace(row, cells=[row.cells[well], re.sub(r" ?[(\[](m|ft)[)\]]$", "", zone), row.cells[index]])
        for row in grid.rows
        for index, zone in zones
        if max(index, well) < len(row.cells) and grid.sheet.number(row.cells[index]) is not None
    ]
    depth = Heading("its cells", "depth", unit=units.pop() if len(units) == 1 else None)
    return replace(grid, headings=[grid.headings[well], Heading("its headings", "zone"), depth], rows=rows)


def _with_names_column(grid: Grid, kind: str | None) -> Grid:
    if kind is None and ({"twt", "owt", "time"} & grid.roles or not grid.roles & (DEPTH_ROLES - {"z"})):
        return grid
    for index, heading in enumerate(grid.headings):
        cells = ["".join(row.cells[index : index + 1]) for row in grid.rows[:200]]
        if heading.role in (None, "top") and _are_names(cells, varied=kind is None and heading.role is None):
            headings = [*grid.headings[:index], replace(heading, role="zone"), *grid.headings[index + 1 :]]
            path = grid.sheet.path
            reason = "it is the first column of words"
            guess = Decision(f"{path.name}: names", heading.text, reason, "guessed", file_setting(path, "columns"))
            return replace(grid, headings=headings, decisions=[*grid.decisions, guess])
    return grid


def _are_names(cells: list[str], *, varied: bool) -> bool:
    worded = [cell for cell in cells if any(map(str.isalpha, split_unit(cell)[0]))]
    return len(worded) > 0.8 * len(cells) and (not varied or len(set(worded)) >= min(len(cells), 3))


def kind_by_headings(grid: Grid) -> str | None:
    roles, hint = grid.roles, hinted_kind(grid)
    if not roles & (DEPTH_ROLES - {"z"}) and roles & {"well", "name"} and "zone" not in roles:
        placed = {"x", "y"} <= roles or roles & {"kb", "water_depth", "latitude"}
        if placed and ("well" in roles or roles & {"kb", "water_depth"} or hint == "positions" or "z" not in roles):
            return "positions"
    if not roles & DEPTH_ROLES or (not roles & (DEPTH_ROLES - {"z"}) and "well" not in roles and hint != "checkshots"):
        return None
    if "lithology" in roles and "top" in roles and not ("zone" in roles and hint == "tops"):
        return "lithology"
    if "inclination" in roles and "zone" not in roles:
        return "survey"
    if roles & {"porosity", "permeability", "grain_density"} and "base" not in roles:
        return "core"
    if "zone" in roles or ("name" in roles and hint in (None, "tops", "lithology") and "kb" not in roles):
        return "lithology" if hint == "lithology" and "base" in roles else "tops"
    if roles & {"twt", "owt", "time"}:
        return "checkshots"
    if roles & {"well", "name"} and ({"x", "y"} <= roles or "kb" in roles) and _one_row_each(grid):
        return "positions"
    if roles & {"md", "depth"} and roles & {"tvd", "tvdss", "z"} and "lithology" not in roles:
        only_a_path = roles & {"x", "east_offset"} or all(heading.role for heading in grid.headings)
        return "survey" if hint == "survey" or (hint is None and only_a_path) else None
    return "lithology" if "lithology" in roles else None


def _one_row_each(grid: Grid) -> bool:
    index = next(i for i, heading in enumerate(grid.headings) if heading.role in ("well", "name"))
    return len({tuple(row.cells[index : index + 1]) for row in grid.rows}) == len(grid.rows)


def _usual_width(grid: Grid) -> int:
    widths = Counter(max((i + 1 for i, cell in enumerate(row.cells) if cell), default=0) for row in grid.rows)
    return widths.most_common(1)[0][0] if widths else 0


def with_guessed_columns(grid: Grid, kind: str | None) -> tuple[Grid, str | None]:
    """Headings for a table that has none that we know, in the order in which the trade writes each kind."""
    width = _usual_width(grid)
    rows = [row.cells for row in grid.rows[:2000] if len(row.cells) >= width]
    if not 2 <= width <= 12:
        return grid, None
    values = np.array([grid.sheet.numbers(cells[:width]) for cells in rows]).T
    numeric = np.isfinite(values).mean(axis=1) > 0.6
    numbers, texts = values[numeric], int((~numeric).sum())
    named = kind or hinted_kind(grid)
    kind = named or _kind_by_values(numbers, texts)
    record = {"survey": 3, "checkshots": 2}.get(kind or "")
    if record and not texts and width > record and width % record == 0 and _repeats(numbers, record):
        return with_guessed_columns(unfolded(grid, record), kind)

    layout = _layout(kind, numbers, texts)
    if layout is None:
        return grid, None
    text_roles, number_roles = map(iter, layout)
    roles = [next(number_roles if is_number else text_roles, None) for is_number in numeric]
    headings = [Heading(f"column {index + 1}", role) for index, role in enumerate(roles)]
    reason = f"it has no headings that are known, and its name or its values suggest {kind}"
    name, setting = grid.sheet.path.name, file_setting(grid.sheet.path, "columns")
    value = ", ".join(role or "ignored" for role in roles)
    doubtful = kind == "core" or not named or None in roles
    decision = Decision(f"{name}: columns", value, reason, "guessed", setting, warning=doubtful)
    return replace(grid, headings=headings, decisions=[*grid.decisions, decision]), kind


def _rises(values: Floats) -> bool:
    steps = np.diff(np.abs(values[np.isfinite(values)]))
    return len(steps) > 0 and bool((steps > 0).mean() > 0.8)


def _repeats(numbers: Floats, record: int) -> bool:
    """Whether the depths run on from one group of columns to the next, across the page or down it."""
    depths = numbers[::record]
    return bool(any((np.diff(order[np.isfinite(order)]) > 0).all() for order in (depths.T.ravel(), depths.ravel())))


def _are_angles(numbers: Floats) -> bool:
    inclination, azimuth = numbers[:2, np.isfinite(numbers[:2]).all(axis=0)]
    in_range = len(azimuth) and inclination.min() >= 0 and inclination.max() <= 130 and np.abs(azimuth).max() <= 360
    return bool(in_range)


def _kind_by_values(numbers: Floats, texts: int) -> str | None:
    if texts == 0 and len(numbers) == 3 and _rises(numbers[0]) and _are_angles(numbers[1:]):
        # A log's depths are closer together than a survey's, and a well starts near the vertical.
        spaced_out = np.nanmedian(np.diff(numbers[0])) >= 3 and 100 < np.nanmax(numbers[0]) < 40_000
        return "survey" if spaced_out and numbers[1][0] < 5 else None
    if texts == 1 and len(numbers) == 1 and _rises(numbers[0]) and 100 < np.nanmax(numbers[0]) < 15_000:
        return "tops" if 3 <= len(numbers[0]) <= 200 and not np.isin(numbers[0], range(1900, 2101)).all() else None
    return None


def _layout(kind: str | None, numbers: Floats, texts: int) -> tuple[list[str | None], list[str | None]] | None:
    """The roles of the text columns, and of the numeric ones."""
    count = len(numbers)
    well: list[str | None] = ["well"]
    if kind == "survey" and count >= 3 and texts <= 1:
        if _are_angles(numbers[1:]):
            return well, ["md", "inclination", "azimuth"]
        if _are_angles(numbers[2:0:-1]):
            return well, ["md", "azimuth", "inclination"]
        if count >= 4 and _are_angles(numbers[2:]):
            return well, ["md", "tvd", "inclination", "azimuth"]
    if kind == "checkshots" and count == 2 and texts <= 1:
        in_seconds = np.nanmax(np.abs(numbers), axis=1) < 20
        return well, ["time", "depth"] if in_seconds[0] and not in_seconds[1] else ["depth", "time"]
    if kind == "tops" and count >= 1 and texts in (1, 2):
        interval = count == 2 and len(numbers[0]) > 1 and np.allclose(numbers[1][:-1], numbers[0][1:])
        return [*well[: texts - 1], "zone"], ["top", "base"] if interval else ["depth"]
    if kind == "lithology" and count >= 2 and texts in (1, 2):
        return [*well[: texts - 1], "lithology"], ["top", "base"]
    if kind == "lithology" and count == 3 and not texts:
        return [], ["top", "base", "lithology"]
    if kind == "positions" and count >= 2 and texts == 1:
        return well, ["x", "y", "kb"] if count == 3 else ["x", "y"]
    if kind == "core" and 2 <= count <= 4 and texts == 0:
        return [], ["depth", "porosity", "permeability", "grain_density"]
    return None
