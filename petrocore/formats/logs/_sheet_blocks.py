"""The blocks of a sheet of logs: each a header, with its titles above and its samples below."""

import re
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import takewhile

from petrocore.common.names import name_key
from petrocore.formats.logs._recognition import recognise
from petrocore.formats.logs.raw import depth_rank, is_vertical_depth
from petrocore.formats.text import (
    Header,
    HeaderRules,
    Heading,
    Page,
    Sheet,
    cell_at,
    find_header,
    find_unit,
    is_comment,
    is_summary,
    is_unit,
)
from petrocore.settings.logs import LogSettings

WELL_HEADINGS = (
    *("WELLBORE", "WELLBORE_NAME", "WELL", "WELL_NAME", "WELLNAME", "POCO", "NOME_DO_POCO", "NOME_POCO", "POZO"),
    *("BOREHOLE", "WELL_ID", "HOLE_ID", "UWI"),
)
"""The most preferred first."""
_DEFAULTS = LogSettings()
_BRACKETED_UNIT = re.compile(r"(.*?)[(\[{]([^(\[{]*)[)\]}]")
_DEPTH_WITH_UNIT = re.compile(r"(depth|dept|md|profundidade)(?: in | em )?(\w+)", re.IGNORECASE)
_EQUALLY_SURE_RANKS = 1
"""Up to this rank, names of depth are equally good: a file with DEPT and DEPTH_MD is indexed by the first."""
_VERTICAL_RANK = 9
_MOST_TITLES = 200


@dataclass
class Block:
    headings: list[tuple[str, str]]
    """Name and unit."""
    depth: int
    """The column of depths."""
    titles: list[list[str]]
    rows: list[int] = field(default_factory=list)
    """The rows of the sheet that are samples."""
    notes: list[int] = field(default_factory=list)
    """The other rows among and below them."""

    @property
    def well_column(self) -> int | None:
        keys = [name_key(name) for name, _ in self.headings]
        return next((keys.index(heading) for heading in WELL_HEADINGS if heading in keys), None)


def find_blocks(sheet: Sheet, depth_column: str | None) -> list[Block]:
    """Those that have samples. ``depth_column`` is the user's name for the depth."""
    page = Page(sheet)
    rules = _header_rules(depth_column)
    blocks: list[Block] = []
    passed_over: list[int] = []

    def is_sample(row: int) -> bool:
        cells = sheet.rows[row]
        return bool(blocks) and sheet.number(cell_at(cells, blocks[-1].depth)) is not None and not is_note(cells)

    def up_to_next_sample(start: int) -> "takewhile[int]":
        return takewhile(lambda row: not is_sample(row), range(start, len(sheet.rows)))

    row = 0
    while row < len(sheet.rows):
        if is_sample(row):
            blocks[-1].rows.append(row)
            blocks[-1].notes += passed_over
            passed_over = []
            row += 1
            continue
        header = find_header(page, rules, up_to_next_sample(row))
        if header is None:
            passed_over += up_to_next_sample(row)
            row = passed_over[-1] + 1
            continue
        # What looked like a header but has no samples was a title, and so was all above it.
        titles = blocks.pop().titles if blocks and not blocks[-1].rows else []
        titles += [sheet.rows[above] for above in (*passed_over, *range(row, header.row))]
        blocks.append(_block_under(header, rules, titles[-_MOST_TITLES:]))
        passed_over = [below for below in range(header.row + 1, header.end) if below not in header.continued_on]
        row = header.end
    if blocks:
        blocks[-1].notes += passed_over
    return [block for block in blocks if block.rows]


def is_note(cells: list[str]) -> bool:
    """Whether a row is a comment or a total, whatever numbers it has."""
    return not cells[0][:1].isdigit() and (is_comment(cells[0]) or is_summary(cells[0]))


@lru_cache(maxsize=4096)
def split_heading(cell: str) -> tuple[str, str]:
    """A curve's name, and its unit as the file spells it. Without brackets, a unit counts only after a known name.

    >>> split_heading("RHOB (g/cm3)"), split_heading("Depth_ft"), split_heading("DT_S")
    (('RHOB', 'g/cm3'), ('Depth', 'ft'), ('DT_S', ''))
    """
    cell = " ".join(cell[:200].lstrip("#").split())
    bracketed = _BRACKETED_UNIT.fullmatch(cell)
    if bracketed and not bracketed[2].isdigit():
        return bracketed[1].strip(" _"), bracketed[2].strip()
    if _is_known(cell, ""):
        return cell, ""
    for separator in re.finditer(r"[ _,.:/]+", cell):
        name = cell[: separator.start()]
        rest = cell[separator.end() :]
        for unit in (rest, rest.replace("_", "/")):
            if is_unit(unit) and _is_known(name, unit):
                return name, unit
    depth = _DEPTH_WITH_UNIT.fullmatch(cell)
    if depth and find_unit(depth[2], "m"):
        return depth[1], depth[2]
    return cell, ""


def _is_known(name: str, unit: str) -> bool:
    return depth_rank(name) is not None or recognise(name, unit, "", _DEFAULTS) is not None


def _header_rules(depth_column: str | None) -> HeaderRules:
    return HeaderRules(
        read_heading=partial(_read_heading, depth_column=depth_column),
        is_unit=is_unit,
        needs=lambda headings: any(heading.role == "depth" for heading in headings),
        text_roles=frozenset({"well"}),
        settled_after=1,  # The next block may start a row or two below.
    )


@lru_cache(maxsize=4096)
def _read_heading(text: str, depth_column: str | None) -> Heading:
    name, unit = split_heading(text)
    rank = _rank_as_depth(name, depth_column)
    if rank is not None:
        return Heading(text, "depth", rank)
    if name_key(name) in WELL_HEADINGS:
        return Heading(text, "well")
    return Heading(text, "curve" if _is_known(name, unit) else None)


def _rank_as_depth(name: str, depth_column: str | None) -> int | None:
    if depth_column:
        return 0 if name_key(name) == name_key(split_heading(depth_column)[0]) else None
    rank = depth_rank(name)
    if rank is not None:
        return max(rank, _EQUALLY_SURE_RANKS)
    return _VERTICAL_RANK if is_vertical_depth(name) else None


def _block_under(header: Header, rules: HeaderRules, titles: list[list[str]]) -> Block:
    headings = []
    for text, unit_below in zip(header.texts, header.units, strict=True):
        name, unit = split_heading(text)
        headings.append((name, unit or unit_below.lstrip("#").strip(" []()")))
    read = enumerate(map(rules.read_heading, header.texts))
    _, depth = min((heading.rank, column) for column, heading in read if heading.role == "depth")
    return Block(headings, depth, titles)
