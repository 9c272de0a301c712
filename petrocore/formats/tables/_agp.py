"""The AGP text ("Arquivo Geral de Poço") that Brazil's regulator gives out with each well."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.tables._columns import WellTables
from petrocore.formats.tables._tops import zones_of_intervals
from petrocore.formats.text import read_text
from petrocore.settings.files import FileSettings

# Every depth is followed by its elevation in brackets.
_DEPTH = r"(\d{1,4}\.\d*) {0,3}\([ \d.*-]{1,12}\)"
_UNIT = re.compile(rf" ?L .{{5}}([A-Z ]) (\S.{{0,7}}?) +\d{{6}} +{_DEPTH}(?:[^\d(]{{0,20}}{_DEPTH})?")
_BED = re.compile(rf" +(?:{_DEPTH} +)?{_DEPTH} +\d{{1,3}} (\S+(?: \S+)*)")
_SECTION = re.compile(r"^ ?-{8,} *\n ?([^\n]*)\n ?-{8,} *$", re.MULTILINE)


def looks_like_agp(text: str) -> bool:
    return bool(_field(text[:8000], "PO[CÇ]O") and re.search(r"MESA ROTATIVA|IDENTIFICADOR *:", text[:8000]))


def well_in_agp(text: str) -> str:
    return " ".join(_field(text, "PO[CÇ]O", whole=True).split())


def _field(text: str, label: str, *, whole: bool = False) -> str:
    value = r"(\S[^\n:]{0,24})" if whole else r"(\S+)"
    match = re.search(rf"(?:^ ?|  ){label} {{0,20}}: {{0,12}}{value}", text[:20_000], re.MULTILINE)
    return match[1].strip() if match else ""


def read_agp(path: Path, options: FileSettings) -> WellTables:
    """Lithostratigraphic tops, lithology, the rotary table's height and the UTM position."""
    decoded = read_text(path, options.encoding)
    text = "\n".join(line for line in decoded.text.split("\n") if line.strip())
    if not looks_like_agp(text):
        raise InputError(path, 'it does not open with "POCO :" as an AGP file does', "Check the kind that it is given")
    decisions = list(decoded.decisions)
    units = [
        (float(match[3]), float(match[4] or "nan"), match[2], "G FM".find(match[1]))
        for line in _section(text, "UNID")
        if (match := _UNIT.match(line))
    ]
    tables = {}
    if units:
        tables["tops"] = zones_of_intervals([unit[:3] for unit in sorted(units, key=lambda unit: unit[3])])
    if beds := _beds(text):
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


def _beds(text: str) -> list[tuple[float, float, str]]:
    """A bed gives its top only where it does not follow on from the last."""
    beds: list[tuple[float, float, str]] = []
    for line in _section(text, "LITOLOGIA"):
        if match := _BED.match(line[:200]):
            last = beds[-1][1] if beds else np.nan
            top, base = float(match[1] or last), float(match[2])
            if base > top and not top < last:
                beds.append((top, base, match[3]))
    return beds


def _header(text: str) -> dict[str, float]:
    header = {}
    if re.fullmatch(r"\d{1,4}(\.\d*)?", height := _field(text, "MESA ROTATIVA")):
        header["kb_m"] = float(height)
    if _field(text, "TERRA / MAR") == "TERRA":
        header["water_depth_m"] = 0.0
    if place := re.search(r"COORD\.UTM BASE *: *(\d{6,8}\.?\d*)[NS]? +(\d{5,7}\.?\d*)", text[:20_000]):
        header["y"], header["x"] = float(place[1]), float(place[2])
    return header
