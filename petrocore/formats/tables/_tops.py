"""Picks and intervals, turned into the zone that the well enters at each depth."""

import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from petrocore.formats.tables._checkshots import read_times
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._headings import words_of
from petrocore.formats.tables._table_depths import MD_BELOW_SEA, read_depths, rig_floor
from petrocore.settings.layers import zone_key

_EDGE = r"(?:tops?|topo|base|bottom)"
_LEADING = re.compile(rf"({_EDGE})(?:[\s_:.-]+(?:of|d[aeo])\b)?[\s_:.-]+(.+)", re.IGNORECASE)
_TRAILING = re.compile(rf"(.*[^\s_:,(-])[\s_:,(-]+({_EDGE})\)?", re.IGNORECASE)
_SEA_BED = frozenset(["seabed", "seafloor", "seabottom", "waterbottom", "mudline", "fundodomar", "fundomarinho"])
_RANKS = {"gp": 1, "group": 1, "grupo": 1, "gr": 1, "supergroup": 0, "fm": 3, "formation": 3, "formacao": 3}
_RANKS |= {"mb": 4, "mbr": 4, "member": 4, "membro": 4}
_UNRANKED = 2
_NOT_REACHED = frozenset(["nr", "notreached", "naoatingido"])
_CUT = frozenset(["er", "eroded", "erodido", "fo", "faultedout"])


@dataclass(frozen=True)
class _Pick:
    row: int
    depth: float
    zone: str
    is_base: bool
    cut: bool
    label: str

    @property
    def precedence(self) -> tuple[bool, int, int]:
        """Of tops at one depth the well enters the finest unit that is present, else the last listed."""
        words = words_of(self.zone)
        rank = -1 if "".join(words) in _SEA_BED else max((_RANKS[w] for w in words if w in _RANKS), default=_UNRANKED)
        return not self.cut, rank, self.row


def split_pick(label: str) -> tuple[str, bool]:
    """The zone that a pick bounds, and whether it is its base.

    >>> split_pick("Hugin Fm. Top"), split_pick("Base da Fm. Barra Velha"), split_pick("Basement")
    (('Hugin Fm.', False), ('Fm. Barra Velha', True), ('Basement', False))
    """
    if "".join(words_of(label)) not in _SEA_BED and len(label) < 200:
        if match := _TRAILING.fullmatch(label):
            return match[1], match[2].lower().startswith("b")
        if match := _LEADING.fullmatch(label):
            return match[2], match[1].lower().startswith("b")
    return label, False


def read_tops(columns: Columns, well: str | None) -> WellTables:
    """The table "tops": ZONE, and whichever of MD, TVD, TVDSS, TWT, X and Y the file gives.

    Where a zone ends and no other begins, ZONE is its name followed by "Base".
    """
    labels = columns.text("zone" if columns.has("zone") else "name")
    table = read_depths(columns, "top" if columns.has("top") else "depth")
    depth = next((name for name in ("MD", MD_BELOW_SEA, "TVD", "TVDSS") if name in table), None)
    if depth is None or not any(labels):
        raise columns.error("it lacks a column of names or of depths", "Name them with", "columns")
    if columns.has("twt"):
        table["TWT"] = read_times(columns, "twt")
    if columns.has("x") and columns.has("y"):
        table["X"], table["Y"] = columns.coordinates("x"), columns.coordinates("y")

    qualifiers = ["".join(words_of(text)) for text in columns.text("qualifier")]
    unreached = np.array([qualifier in _NOT_REACHED for qualifier in qualifiers])
    whole = table[depth].notna().to_numpy() & np.array([bool(label) for label in labels])
    columns.note_rows("left out", columns.where(unreached), "they are marked as not reached")
    columns.note_rows("left out", columns.where(~whole & ~unreached), "they lack a name or a depth", warning=False)
    depths = table[depth].to_numpy()
    picks = [
        _Pick(row, depths[row], *split_pick(labels[row]), qualifiers[row] in _CUT, labels[row])
        for row in map(int, np.flatnonzero(whole & ~unreached))
    ]
    if not picks:
        raise columns.error("no row has both a name and a depth", "Name the columns with", "columns")

    header = {"kb_m": rig_floor(table)}
    sea_bed = [pick.row for pick in picks if "".join(words_of(pick.zone)) in _SEA_BED]
    if sea_bed and "TVDSS" in table:
        header["water_depth_m"] = table["TVDSS"][sea_bed[0]]
    if columns.has("base") and columns.has("top"):
        bases = np.abs(columns.lengths("base")) if (columns.numbers("top") < 0).all() else columns.lengths("base")
        units = [(pick.depth, bases[pick.row], pick.zone) for pick in sorted(picks, key=lambda pick: pick.precedence)]
        return columns.result(well, {"tops": zones_of_intervals(units).rename(columns={"MD": depth})}, **header)
    entered = _zones_entered(columns, picks)
    tops = table.loc[list(entered)].reset_index(drop=True)
    tops.insert(0, "ZONE", list(entered.values()))
    return columns.result(well, {"tops": tops}, **header)


def _zones_entered(columns: Columns, picks: list[_Pick]) -> dict[int, str]:
    """By row of the table."""
    topped = {zone_key(pick.zone) for pick in picks if not pick.is_base}
    entered: dict[int, str] = {}
    shadowed: list[str] = []
    current = None
    for _, group in groupby(sorted(picks, key=lambda pick: pick.depth), key=lambda pick: pick.depth):
        level = sorted(group, key=lambda pick: pick.precedence, reverse=True)
        tops, bases = [p for p in level if not p.is_base], [p for p in level if p.is_base]
        if not tops:
            pick = bases[0]
            zone = f"{pick.zone} Base" if zone_key(pick.zone) in topped else pick.label
        else:
            pick, zone = tops[0], tops[0].zone
            overlying = [base for base in bases if zone_key(base.zone) in topped - {zone_key(zone)}]
            if zone == current and overlying:
                # The top of the zone that the well is already in: it climbs out, into the zone whose base this is.
                pick, zone = overlying[0], overlying[0].zone
            shadowed += [top.zone for top in tops[1:] if top.zone != zone]
        if zone != current:
            entered[pick.row] = current = zone
    if shadowed:
        reason = "each shares its depth with a finer unit, or has no thickness here"
        columns.note("picks that start no zone", ", ".join(list(dict.fromkeys(shadowed))[:20]), reason, "picked")
    zones = pd.Series(list(entered.values()))
    if len(repeated := zones[zones.duplicated()].unique()):
        reason = "the well crosses a fault, or climbs back into them"
        columns.note("zones entered more than once", ", ".join(repeated[:20]), reason, "file")
    return entered


def zones_of_intervals(units: list[tuple[float, float, str]]) -> pd.DataFrame:
    """ZONE and MD from (top, base, name), which may nest: the innermost unit names each depth.

    A base may be NaN. Of units with the same extent, the last wins.

    >>> zones_of_intervals([(0, 90, "Group"), (10, 50, "Formation")]).to_numpy().tolist()
    [['Group', 0.0], ['Formation', 10.0], ['Group', 50.0], ['Group Base', 90.0]]
    """
    spans = [(top, base if base >= top else np.inf, name) for top, base, name in units]
    waiting = sorted(spans, key=lambda span: (span[0], -span[1]))[::-1]
    opened: list[tuple[float, float, str]] = []
    rows: list[tuple[str, float]] = []
    for depth in sorted({edge for span in spans for edge in span[:2] if np.isfinite(edge)}):
        while waiting and waiting[-1][0] <= depth:
            opened.append(waiting.pop())
        innermost = opened[-1][2] if opened else ""
        while opened and opened[-1][1] <= depth:
            opened.pop()
        zone = opened[-1][2] if opened else f"{innermost} Base"
        if innermost and (not rows or rows[-1][0] != zone):
            rows.append((zone, float(depth)))
    return pd.DataFrame(rows, columns=["ZONE", "MD"])
