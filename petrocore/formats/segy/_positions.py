"""Which bytes of the trace headers hold the line numbers and the coordinates."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from segyio import BinField, TraceField

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision, Origin
from petrocore.formats.segy._gathers import (
    RECEIVER_COORDINATES,
    SOURCE_COORDINATES,
    count_distinct,
    refuse_gathers,
    repeats,
)
from petrocore.formats.segy._standard import (
    FEET,
    SCALARS,
    STANDARD_COORDINATES,
    STANDARD_NUMBERS,
    TRACE_HEADER_BYTES,
    BytePair,
    Integers,
    apply_scalar,
)
from petrocore.formats.segy._traces import RawTraces, Traces
from petrocore.formats.text import FOOT
from petrocore.settings.segy import SegySettings

USUAL_NUMBERS = ((9, 21), (5, 21), (221, 21), (17, 21), (181, 185), (221, 225), (9, 13), (17, 13), (17, 25))
USUAL_COORDINATES = (SOURCE_COORDINATES, RECEIVER_COORDINATES, (189, 193), (193, 197), (201, 205))
"""Where writers put them before revision 1 gave them a place, in the order in which they are tried."""
LARGEST_LINE_NUMBER = 999_999
LARGEST_SHOT_POINT = LARGEST_LINE_NUMBER / 10
GEOGRAPHIC_LIMITS = {2: 648_000, 3: 360, 4: 3_600_000}
"""By the unit code of bytes 89-90: seconds of arc, degrees, and degrees-minutes-seconds."""

_NUMBER_LABELS = (r"\b(?:IN-?LINE|ILINE)", r"\b(?:CROSS-?LINE|X-?LINE)")
_COORDINATE_LABELS = (
    r"(?:\b(?:CDP|CMP|UTM|BIN)[ _-]?X\b|\bX[ -]COORD)",
    r"(?:\b(?:CDP|CMP|UTM|BIN)[ _-]?Y\b|\bY[ -]COORD)",
)
_AFTER_LABEL = (
    r"[^\d\n,;]{0,30}?(?:\*10+ )?"  # A few words, and perhaps a scale such as "*100".
    r"(?:BYTES?[ :=]*(?P<byte>\d{1,3})\b|(?P<first>\d{1,3}) ?- ?(?P<last>\d{1,3})\b)"
)


@dataclass(frozen=True)
class PositionBytes:
    numbers: BytePair | None
    coordinates: BytePair | None
    scalar: int | None
    """Replaces each trace's own."""
    metres_per_unit: float
    as_line: bool

    def line_numbers(self, traces: Traces) -> Integers:
        """Inline and crossline, a row per trace; zeros where the file has none."""
        return traces.pair(self.numbers) if self.numbers else np.zeros((len(traces), 2), np.int64)

    def map_coordinates(self, traces: Traces) -> Floats:
        """X and Y, a row per trace; NaN where the file has none."""
        if not self.coordinates:
            return np.full((len(traces), 2), np.nan)
        if self.scalar is None:
            scalars = traces.field(TraceField.SourceGroupScalar, 2)
        else:
            scalars = np.full(len(traces), self.scalar)
        return apply_scalar(traces.pair(self.coordinates), scalars[:, None])


def find_position_bytes(
    path: Path, text: str, traces: RawTraces, settings: SegySettings
) -> tuple[PositionBytes, list[Decision]]:
    """Try the bytes that the text header names, then the standard's, then other usual ones, on some live traces."""
    numbers, numbers_decision = _find_numbers(text, traces, settings)
    coordinates, coordinates_decision = _find_coordinates(text, traces, numbers, settings)
    as_line = bool(settings.layout)
    if not as_line:
        refuse_gathers(path, traces, numbers, coordinates, settings)

    stated_unit = "ft" if traces.layout.binary(BinField.MeasurementSystem) == FEET else "m"
    in_feet = (settings.coordinate_unit or stated_unit) == "ft"
    positions = PositionBytes(numbers, coordinates, settings.coordinate_scalar, FOOT if in_feet else 1, as_line)
    if coordinates and not settings.coordinate_unit and _are_geographic(positions, traces):
        reason = "bytes 89-90 say that they are longitude and latitude, so no well can be placed by them"
        coordinates_decision = Decision("X and Y", "not used", reason, "file", "segy.coordinate_unit", warning=True)
        positions = PositionBytes(numbers, None, None, 1, as_line)

    decisions = [numbers_decision, coordinates_decision]
    if as_line:
        decisions.append(Decision("layout", "line", "as set", "setting", "segy.layout"))
    if positions.coordinates:
        if in_feet:
            decisions.append(_feet_decision(settings))
        decisions.append(_scalar_decision(traces, settings))
    return positions, decisions


def _find_numbers(text: str, traces: Traces, settings: SegySettings) -> tuple[BytePair | None, Decision]:
    name = "inline and crossline bytes"
    setting = "segy.inline_byte"
    if settings.inline_byte and settings.crossline_byte:
        return _chosen((settings.inline_byte, settings.crossline_byte), name, "as set", "setting", setting)

    stated = _stated_pairs(text, _NUMBER_LABELS, STANDARD_NUMBERS)
    plausible = {}
    for pair in (*stated, *USUAL_NUMBERS):
        numbers = traces.pair(pair)
        if numbers.any() and np.abs(numbers).max() <= LARGEST_LINE_NUMBER:
            plausible[pair] = numbers
    for pair, reason in stated.items():
        if pair in plausible and plausible[pair].any(axis=0).all() and _vary(plausible[pair]):
            return _chosen(pair, name, reason, "file", setting)

    unique = {pair: numbers for pair, numbers in plausible.items() if count_distinct(numbers) == len(traces)}
    for pair, numbers in unique.items():
        if all(count_distinct(column) > 1 and repeats(column) for column in numbers.T):
            return _chosen(pair, name, "the first of the usual places whose numbers form a grid", "guessed", setting)
    for pair, numbers in unique.items():
        if pair[1] in (TraceField.CDP, TraceField.CROSSLINE_3D) and count_distinct(numbers[:, 1]) == len(traces):
            return _chosen(pair, name, "the second numbers the traces along a line", "guessed", setting)
    reason = "no usual place holds them, so the traces are numbered by their coordinates or their order"
    return None, Decision(name, "none", reason, "assumed", setting)


def _find_coordinates(
    text: str, traces: Traces, numbers: BytePair | None, settings: SegySettings
) -> tuple[BytePair | None, Decision]:
    name = "X and Y bytes"
    setting = "segy.x_byte"
    if settings.x_byte and settings.y_byte:
        return _chosen((settings.x_byte, settings.y_byte), name, "as set", "setting", setting)

    stated = _stated_pairs(text, _COORDINATE_LABELS, STANDARD_COORDINATES)
    for pair in (*stated, *USUAL_COORDINATES):
        values = traces.pair(pair)
        holds_line_numbers = set(pair) & set(numbers or ())
        if holds_line_numbers or not values.any() or not _vary(values):
            continue
        if pair in stated:
            return _chosen(pair, name, stated[pair], "file", setting)
        # Beyond the source's and the receiver's own fields, small numbers are more likely shot points.
        if pair in (SOURCE_COORDINATES, RECEIVER_COORDINATES) or np.abs(values).max(axis=0).min() > LARGEST_SHOT_POINT:
            return _chosen(pair, name, "the first of the usual places that holds coordinates", "guessed", setting)
    reason = "no usual place holds coordinates, so no well can be placed by its position"
    return None, Decision(name, "none", reason, "assumed", setting, warning=len(traces) > 1)


def _chosen(pair: BytePair, name: str, reason: str, origin: Origin, setting: str) -> tuple[BytePair, Decision]:
    return pair, Decision(name, f"{pair[0]}, {pair[1]}", reason, origin, setting)


def _vary(positions: Integers) -> bool:
    """From trace to trace, if there is more than one."""
    return len(positions) == 1 or count_distinct(positions) > 1


def _stated_pairs(text: str, labels: tuple[str, str], standard: BytePair) -> dict[BytePair, str]:
    """The bytes that the text header names, if it does, and then the standard's. Each with the reason to try it."""
    pairs = {}
    first, second = (_byte_named_in_text(text, label) for label in labels)
    if first and second and first != second:
        pairs[first, second] = "named in the text header"
    pairs.setdefault(standard, "the standard's bytes")
    return pairs


def _byte_named_in_text(text: str, label: str) -> int | None:
    match = re.search(label + _AFTER_LABEL, text.upper())
    if not match:
        return None
    # A bare range is a place in the header, not a range of lines, only if it spans four bytes.
    if not match["byte"] and int(match["last"]) - int(match["first"]) != 3:
        return None
    byte = int(match["byte"] or match["first"])
    return byte if 1 <= byte <= TRACE_HEADER_BYTES - 3 else None


def _are_geographic(positions: PositionBytes, traces: Traces) -> bool:
    """The unit code is often wrong, so the values must fit it too."""
    limit = GEOGRAPHIC_LIMITS.get(int(traces.field(TraceField.CoordinateUnits, 2)[0]), 0)
    return bool(np.abs(positions.map_coordinates(traces)).max() < limit)


def _feet_decision(settings: SegySettings) -> Decision:
    reason = "X and Y stay in feet, and those of wells and horizons are taken to be in feet too"
    origin: Origin = "setting" if settings.coordinate_unit else "file"
    return Decision("coordinate unit", "ft", reason, origin, "segy.coordinate_unit", warning=True)


def _scalar_decision(traces: Traces, settings: SegySettings) -> Decision:
    name = "coordinate scalar"
    setting = "segy.coordinate_scalar"
    if settings.coordinate_scalar is not None:
        return Decision(name, settings.coordinate_scalar, "as set", "setting", setting)
    scalar = int(traces.field(TraceField.SourceGroupScalar, 2)[0])
    if not scalar:
        return Decision(name, 1, "bytes 71-72 are blank", "file", setting)
    if abs(scalar) not in SCALARS:
        return Decision(name, scalar, "from bytes 71-72, but not a power of ten", "file", setting, warning=True)
    return Decision(name, scalar, "from bytes 71-72", "file", setting)
