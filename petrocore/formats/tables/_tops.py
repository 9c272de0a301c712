"""Picks and intervals, turned into the zone that the well enters at each depth."""

import re
from collections import deque
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._checkshots import read_times
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import DEPTH_COLUMNS, read_depths, rig_floor
from petrocore.formats.text import key_of, words_of
from petrocore.settings.layers import zone_key

_EDGE = r"(?:tops?|topo|base|bottom)"
_LEADING = re.compile(rf"(?P<edge>{_EDGE})(?:[\s_:.-]+(?:of|d[aeo])\b)?[\s_:.-]+(?P<zone>.+)", re.IGNORECASE)
_TRAILING = re.compile(rf"(?P<zone>.*[^\s_:,(-])[\s_:,(-]+(?P<edge>{_EDGE})\)?", re.IGNORECASE)
_SEA_BED = frozenset(["seabed", "seafloor", "seabottom", "waterbottom", "mudline", "fundodomar", "fundomarinho"])
_RANKS = {
    "supergroup": 0,
    **dict.fromkeys(["gp", "gr", "group", "grupo"], 1),
    **dict.fromkeys(["fm", "formation", "formacao"], 3),
    **dict.fromkeys(["mb", "mbr", "member", "membro"], 4),
}
"""The finer a lithostratigraphic unit, the higher."""
_UNRANKED = 2
_SEA_BED_RANK = -1
_MOST_ZONES_NAMED = 20
_NOT_REACHED = frozenset(["nr", "notreached", "naoatingido"])
_CUT_OUT = frozenset(["er", "eroded", "erodido", "fo", "faultedout"])


class Interval(NamedTuple):
    top: float
    base: float
    name: str


@dataclass(frozen=True)
class _Pick:
    row: int
    depth: float
    label: str
    zone: str
    is_base: bool
    is_cut_out: bool
    """Marked as eroded or faulted out."""

    @property
    def is_sea_bed(self) -> bool:
        return key_of(self.zone) in _SEA_BED

    @property
    def precedence(self) -> tuple[bool, int, int]:
        """Of tops at one depth the well enters the finest unit that is present, else the last listed."""
        rank = max((_RANKS[word] for word in words_of(self.zone) if word in _RANKS), default=_UNRANKED)
        return not self.is_cut_out, _SEA_BED_RANK if self.is_sea_bed else rank, self.row


def split_pick(label: str) -> tuple[str, bool]:
    """The zone that a pick bounds, and whether it is its base.

    >>> split_pick("Hugin Fm. Top"), split_pick("Base da Fm. Barra Velha"), split_pick("Basement")
    (('Hugin Fm.', False), ('Fm. Barra Velha', True), ('Basement', False))
    """
    if key_of(label) in _SEA_BED or len(label) >= 200:
        return label, False
    match = _TRAILING.fullmatch(label) or _LEADING.fullmatch(label)
    if not match:
        return label, False
    return match["zone"], match["edge"].lower() in ("base", "bottom")


def read_tops(columns: Columns, well: str | None) -> WellTables:
    """The table "tops": ZONE, and whichever of MD, TVD, TVDSS, TWT, X and Y the file gives.

    Where a zone ends and no other begins, ZONE is its name followed by "Base".
    """
    labels = columns.text(columns.first_of("zone", "name"))
    table = read_depths(columns, columns.first_of("top", "depth"))
    depth = next((name for name in DEPTH_COLUMNS if name in table), None)
    if depth is None or not any(labels):
        raise columns.error("it lacks a column of names or of depths", "Name them with", "columns")
    if columns.has("twt"):
        table["TWT"] = read_times(columns, "twt")
    if columns.has("x") and columns.has("y"):
        table["X"] = columns.coordinates("x")
        table["Y"] = columns.coordinates("y")
    picks = _read_picks(columns, labels, table[depth].to_numpy())

    header = {"kb_m": rig_floor(table)}
    sea_bed = next((pick for pick in picks if pick.is_sea_bed), None)
    if sea_bed and "TVDSS" in table:
        header["water_depth_m"] = table["TVDSS"][sea_bed.row]

    if columns.has("base") and columns.has("top"):
        tops = zones_of_intervals(_intervals(columns, picks)).rename(columns={"MD": depth})
    else:
        entered = _zones_entered(columns, picks)
        tops = table.loc[list(entered)].reset_index(drop=True)
        tops.insert(0, "ZONE", list(entered.values()))
    return columns.result(well, {"tops": tops}, **header)


def _read_picks(columns: Columns, labels: list[str], depths: Floats) -> list[_Pick]:
    qualifiers = [key_of(text) for text in columns.text("qualifier")]
    unreached = np.array([qualifier in _NOT_REACHED for qualifier in qualifiers])
    whole = ~np.isnan(depths) & np.array([bool(label) for label in labels])
    columns.note_rows("left out", columns.where(unreached), "they are marked as not reached")
    columns.note_rows("left out", columns.where(~whole & ~unreached), "they lack a name or a depth", warning=False)
    picks = []
    for row in np.flatnonzero(whole & ~unreached).tolist():
        zone, is_base = split_pick(labels[row])
        picks.append(_Pick(row, depths[row], labels[row], zone, is_base, is_cut_out=qualifiers[row] in _CUT_OUT))
    if not picks:
        raise columns.error("no row has both a name and a depth", "Name the columns with", "columns")
    return picks


def _intervals(columns: Columns, picks: list[_Pick]) -> list[Interval]:
    are_elevations = (columns.numbers("top") < 0).all()
    bases = np.abs(columns.lengths("base")) if are_elevations else columns.lengths("base")
    finest_last = sorted(picks, key=lambda pick: pick.precedence)
    return [Interval(pick.depth, bases[pick.row], pick.zone) for pick in finest_last]


def _zones_entered(columns: Columns, picks: list[_Pick]) -> dict[int, str]:
    """The zones that the well enters, from the top down, by row of the table."""
    with_a_top = {zone_key(pick.zone) for pick in picks if not pick.is_base}
    entered: dict[int, str] = {}
    shadowed: list[str] = []
    current = None
    for _, at_one_depth in groupby(sorted(picks, key=lambda pick: pick.depth), key=lambda pick: pick.depth):
        level = sorted(at_one_depth, key=lambda pick: pick.precedence, reverse=True)
        row, zone = _zone_below(level, current, with_a_top)
        tops = [pick.zone for pick in level if not pick.is_base]
        shadowed += [top for top in tops[1:] if top != zone]
        if zone != current:
            entered[row] = zone
            current = zone
    if shadowed:
        names = ", ".join(list(dict.fromkeys(shadowed))[:_MOST_ZONES_NAMED])
        reason = "each shares its depth with a finer unit, or has no thickness here"
        columns.note("picks that start no zone", names, reason, "picked")
    zones = pd.Series(list(entered.values()))
    repeated = zones[zones.duplicated()].unique()
    if len(repeated):
        reason = "the well crosses a fault, or climbs back into them"
        columns.note("zones entered more than once", ", ".join(repeated[:_MOST_ZONES_NAMED]), reason, "file")
    return entered


def _zone_below(level: list[_Pick], current: str | None, with_a_top: set[str]) -> tuple[int, str]:
    """The row and the zone that the picks at one depth lead into. They are in order of precedence."""
    tops = [pick for pick in level if not pick.is_base]
    bases = [pick for pick in level if pick.is_base]
    if not tops:
        base = bases[0]
        return base.row, f"{base.zone} Base" if zone_key(base.zone) in with_a_top else base.label
    top = tops[0]
    overlying = [base for base in bases if zone_key(base.zone) in with_a_top - {zone_key(top.zone)}]
    if top.zone == current and overlying:
        # The top of the zone that the well is already in: it climbs out, into the zone whose base this is.
        return overlying[0].row, overlying[0].zone
    return top.row, top.zone


def zones_of_intervals(intervals: list[Interval]) -> pd.DataFrame:
    """ZONE and MD from intervals that may nest: the innermost names each depth.

    A base may be NaN. Of intervals with the same extent, the last wins.

    >>> zones_of_intervals([Interval(0, 90, "Group"), Interval(10, 50, "Formation")]).to_numpy().tolist()
    [['Group', 0.0], ['Formation', 10.0], ['Group', 50.0], ['Group Base', 90.0]]
    """
    intervals = [Interval(top, base if base >= top else np.inf, name) for top, base, name in intervals]
    edges = {edge for top, base, _ in intervals for edge in (top, base) if np.isfinite(edge)}
    waiting = deque(sorted(intervals, key=lambda interval: (interval.top, -interval.base)))
    opened: list[Interval] = []
    rows: list[tuple[str, float]] = []
    for depth in sorted(edges):
        while waiting and waiting[0].top <= depth:
            opened.append(waiting.popleft())
        innermost = opened[-1].name if opened else ""
        while opened and opened[-1].base <= depth:
            opened.pop()
        zone = opened[-1].name if opened else f"{innermost} Base"
        if innermost and (not rows or rows[-1][0] != zone):
            rows.append((zone, float(depth)))
    return pd.DataFrame(rows, columns=["ZONE", "MD"])
