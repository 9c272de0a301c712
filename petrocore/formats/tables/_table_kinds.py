"""Tell what a table holds from its headings and its name."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.tables._grid import Grid
from petrocore.formats.tables._headings import DEPTH_ROLES, Heading, read_heading, split_unit, words_of
from petrocore.formats.text import file_setting
from petrocore.settings.files import FileSettings

NAME_HINTS = {
    "checkshots": r"checks?|checkshots?|shots?|cks?|cs|vsp|tz|td|tdr|timedepth|twt|owt|velocity|tempo",
    "survey": r"surveys?|dev|deviations?|path|wellpath|traj|trajectory|trajetoria|directional|direcional|desvio|dir",
    "lithology": r"litho?|lithology|litologias?|lito|facies",
    "tops": r"tops?|topos?|welltops|picks?|markers?|marcos?|marcadores|zones?|zonas?|formations?|formacoes",
    "core": r"cores?|plugs?|plugues?|rcal?|cca|testemunhos?",
    "positions": r"positions?|locations?|coord(inate|enada)?s?|wellheads?|heads?|headers?|locacao|locacoes|posicoes",
}
_ROCK = re.compile(
    r"(sand|silt|clay|mud|lime)(stone|y)?\b|shal[ey]|dolomit|marl|marga|coal|carvao|chalk|halit|anh?[iy]drit"
    r"|conglomera|arenito|folhelho|siltito|argilito|calcario|calcarenito|calcilutito"
)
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
    headings = list(grid.headings) or [Heading(f"column {n + 1}") for n in range(usual_width(grid))]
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
            rocks = kind != "tops" and {"top", "base"} <= grid.roles and heading.role is None and _are_rocks(cells)
            named = replace(heading, role="lithology" if rocks else "zone")
            headings = [*grid.headings[:index], named, *grid.headings[index + 1 :]]
            path = grid.sheet.path
            reason = "it is the first column of words"
            guess = Decision(f"{path.name}: names", heading.text, reason, "guessed", file_setting(path, "columns"))
            return replace(grid, headings=headings, decisions=[*grid.decisions, guess])
    return grid


def _are_names(cells: list[str], *, varied: bool) -> bool:
    worded = [cell for cell in cells if any(map(str.isalpha, split_unit(cell)[0]))]
    return len(worded) > 0.8 * len(cells) and (not varied or len(set(worded)) >= min(len(cells), 3))


def _are_rocks(cells: list[str]) -> bool:
    """A zone may be named for its rock, but has a name of its own before that."""
    return sum(bool(_ROCK.match(" ".join(words_of(cell)))) for cell in cells) > 0.7 * len(cells)


def kind_by_headings(grid: Grid) -> str | None:
    roles, hint = grid.roles, hinted_kind(grid)
    if not roles & (DEPTH_ROLES - {"z"}) and roles & {"well", "name"} and "zone" not in roles:
        placed = {"x", "y"} <= roles or roles & {"kb", "water_depth", "latitude"}
        if placed and ("well" in roles or roles & {"kb", "water_depth"} or hint == "positions" or "z" not in roles):
            return "positions"
    if "z" in roles and roles & {"twt", "owt"} and not roles & {"x", "zone", "name"} and len(grid.headings) <= 3:
        return "checkshots"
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


def usual_width(grid: Grid) -> int:
    widths = Counter(max((i + 1 for i, cell in enumerate(row.cells) if cell), default=0) for row in grid.rows)
    return widths.most_common(1)[0][0] if widths else 0
