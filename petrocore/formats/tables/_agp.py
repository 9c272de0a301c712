"""The AGP text ("Arquivo Geral de Poço") that Brazil's regulator gives out with each well."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.tables._columns import WellTables
from petrocore.formats.tables._tops import Interval, zones_of_intervals
from petrocore.formats.text import read_text
from petrocore.settings.files import FileSettings

# Every depth is followed by its elevation in brackets.
_DEPTH = r"(\d{1,4}\.\d*) {0,3}\([ \d.*-]{1,12}\)"
_UNIT = re.compile(rf" ?L .{{5}}([A-Z ]) (\S.{{0,7}}?) +\d{{6}} +{_DEPTH}(?:[^\d(]{{0,20}}{_DEPTH})?")
_BED = re.compile(rf" +(?:{_DEPTH} +)?{_DEPTH} +\d{{1,3}} (\S+(?: \S+)*)")
_SECTION = re.compile(r"^ ?-{8,} *\n ?([^\n]*)\n ?-{8,} *$", re.MULTILINE)
_RANKS = "G FM"
"""The letters of a group, a unit without rank, a formation and a member: from the coarsest to the finest."""
_HEADER_CHARACTERS = 20_000


def looks_like_agp(text: str) -> bool:
    opening = text[:8000]
    return bool(_field(opening, "PO[CÇ]O") and re.search(r"MESA ROTATIVA|IDENTIFICADOR *:", opening))


def well_in_agp(text: str) -> str:
    return " ".join(_field(text, "PO[CÇ]O", whole=True).split())


def _field(text: str, label: str, *, whole: bool = False) -> str:
    """The first word after "LABEL :" in the header, or with ``whole``, all that fills its field."""
    value = r"(\S[^\n:]{0,24})" if whole else r"(\S+)"
    match = re.search(rf"(?:^ ?|  ){label} {{0,20}}: {{0,12}}{value}", text[:_HEADER_CHARACTERS], re.MULTILINE)
    return match[1].strip() if match else ""


def read_agp(path: Path, options: FileSettings) -> WellTables:
    """Lithostratigraphic tops, lithology, the rotary table's height and the UTM position."""
    decoded = read_text(path, options.encoding)
    text = "\n".join(line for line in decoded.text.split("\n") if line.strip())
    if not looks_like_agp(text):
        raise InputError(path, 'it does not open with "POCO :" as an AGP file does', "Check the kind that it is given")
    decisions = list(decoded.decisions)
    tables = {}
    units = _stratigraphic_units(text)
    if units:
        tables["tops"] = zones_of_intervals(units)
    beds = _beds(text)
    if beds:
        tables["lithology"] = pd.DataFrame(beds, columns=["TOP", "BASE", "LITHOLOGY"])
    for name in {"tops", "lithology"} - set(tables):
        decisions.append(Decision(f"{path.name}: no {name}", None, "that section is absent or empty", "file"))

    course = _field(text, r"DIRECIONAL\?")
    if course not in ("VERTICAL", "NAO", "") and options.depth_reference != "md":
        # The sections are "verticalizadas": in a deviated well their depths are vertical.
        names = {"MD": "TVD", "TOP": "TOP_TVD", "BASE": "BASE_TVD"}
        tables = {name: table.rename(columns=names) for name, table in tables.items()}
        decisions.append(Decision(f"{path.name}: depths", "tvd", f"the well is marked {course}", "file"))
    return WellTables(well_in_agp(text), tables, _header(text), tuple(sorted(decisions, key=str)))


def _section(text: str, title: str) -> Iterator[str]:
    parts = _SECTION.split(text)
    for heading, body in zip(parts[1::2], parts[2::2], strict=True):
        if heading.strip().startswith(title):
            yield from body.split("\n")


def _stratigraphic_units(text: str) -> list[Interval]:
    """From the coarsest to the finest."""
    ranked = []
    for match in filter(None, map(_UNIT.match, _section(text, "UNID"))):
        rank, name, top, base = match.groups()
        ranked.append((_RANKS.find(rank), Interval(float(top), float(base or "nan"), name)))
    return [unit for _, unit in sorted(ranked, key=lambda pair: pair[0])]


def _beds(text: str) -> list[Interval]:
    """A bed gives its top only where it does not follow on from the last."""
    beds: list[Interval] = []
    for line in _section(text, "LITOLOGIA"):
        match = _BED.match(line[:200])
        if not match:
            continue
        top, base, rock = match.groups()
        last_base = beds[-1].base if beds else np.nan
        bed = Interval(float(top or last_base), float(base), rock)
        if bed.base > bed.top and not bed.top < last_base:
            beds.append(bed)
    return beds


def _header(text: str) -> dict[str, float]:
    header = {}
    height = _field(text, "MESA ROTATIVA")
    if re.fullmatch(r"\d{1,4}(\.\d*)?", height):
        header["kb_m"] = float(height)
    if _field(text, "TERRA / MAR") == "TERRA":
        header["water_depth_m"] = 0.0
    place = re.search(r"COORD\.UTM BASE *: *(\d{6,8}\.?\d*)[NS]? +(\d{5,7}\.?\d*)", text[:_HEADER_CHARACTERS])
    if place:
        header["y"] = float(place[1])
        header["x"] = float(place[2])
    return header
