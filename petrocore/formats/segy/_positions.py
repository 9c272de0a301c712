"""Which bytes of the trace headers hold the line numbers and the coordinates, and whether the data is stacked."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision, Origin
from petrocore.errors import InputError
from petrocore.formats.segy._layout import Bytes, Integers, Layout
from petrocore.formats.segy._time import SCALARS, apply_scalar
from petrocore.formats.text import FOOT
from petrocore.settings.segy import SegySettings

Pair = tuple[int, int]

STANDARD_NUMBERS, STANDARD_COORDINATES = (189, 193), (181, 185)
_RECORD_AND_CHANNEL = (9, 13)
_OTHER_NUMBERS = (
    (9, 21),
    (5, 21),
    (221, 21),
    (17, 21),
    (181, 185),
    (221, 225),
    _RECORD_AND_CHANNEL,
    (17, 13),
    (17, 25),
)
_OTHER_COORDINATES = ((73, 77), (81, 85), (189, 193), (193, 197), (201, 205))
_LARGEST_LINE_NUMBER = 999_999
_STACKED_SORTING = 4
_GEOGRAPHIC_LIMITS = {2: 648_000, 3: 360, 4: 3_600_000}
"""By the unit code of bytes 89-90: seconds of arc, degrees, and degrees-minutes-seconds."""

_LABELS = {
    "inline": r"\b(?:IN-?LINE|ILINE)",
    "crossline": r"\b(?:CROSS-?LINE|X-?LINE)",
    "x": r"(?:\b(?:CDP|CMP|UTM|BIN)[ _-]?X\b|\bX[ -]COORD)",
    "y": r"(?:\b(?:CDP|CMP|UTM|BIN)[ _-]?Y\b|\bY[ -]COORD)",
}


@dataclass(frozen=True)
class PositionBytes:
    numbers: Pair | None
    coordinates: Pair | None
    scalar: int | None
    """Replaces each trace's own."""
    metres_per_unit: float
    as_line: bool

    def line_numbers(self, layout: Layout, traces: Bytes) -> Integers:
        """Inline and crossline, a row per trace; zeros where the file has none."""
        return _pair(layout, traces, self.numbers) if self.numbers else np.zeros((len(traces), 2), np.int64)

    def places(self, layout: Layout, traces: Bytes) -> Floats:
        """X and Y, a row per trace; NaN where the file has none."""
        if not self.coordinates:
            return np.full((len(traces), 2), np.nan)
        scalars = layout.field(traces, 71, "i2") if self.scalar is None else np.full(len(traces), self.scalar)
        return apply_scalar(_pair(layout, traces, self.coordinates), scalars[:, None])


def _prestack_error(path: Path, evidence: str) -> InputError:
    remedy = 'Give the stacked volume. If this is one, set segy.inline_byte and crossline_byte, or segy.layout = "line"'
    return InputError(path, f"it is pre-stack data: {evidence}", remedy)


def find_position_bytes(
    path: Path, text: str, layout: Layout, traces: Bytes, settings: SegySettings
) -> tuple[PositionBytes, list[Decision]]:
    """Try the bytes that the text header names, then the standard's, then other usual ones, on some live traces."""
    numbers, about_numbers = _find_numbers(text, layout, traces, settings)
    coordinates, about_coordinates = _find_coordinates(text, layout, traces, numbers, settings)
    decisions = [about_numbers, about_coordinates]
    if settings.layout:
        decisions.append(Decision("layout", "line", "as set", "setting", "segy.layout"))
    else:
        _refuse_gathers(path, layout, traces, numbers, coordinates, settings)
    unit = settings.coordinate_unit or ("ft" if layout.binary(3255) == 2 else "m")
    found = PositionBytes(
        numbers, coordinates, settings.coordinate_scalar, FOOT if unit == "ft" else 1, bool(settings.layout)
    )
    if not coordinates:
        return found, decisions
    limit = _GEOGRAPHIC_LIMITS.get(int(layout.field(traces, 89, "i2")[0]), 0)
    if not settings.coordinate_unit and np.abs(found.places(layout, traces)).max() < limit:
        reason = "bytes 89-90 say that they are longitude and latitude, so no well can be placed by them"
        decisions[1] = Decision("X and Y", "not used", reason, "file", "segy.coordinate_unit", warning=True)
        return PositionBytes(numbers, None, None, 1, found.as_line), decisions
    if unit == "ft":
        reason = "X and Y stay in feet, and those of wells and horizons are taken to be in feet too"
        origin: Origin = "setting" if settings.coordinate_unit else "file"
        decisions.append(Decision("coordinate unit", unit, reason, origin, "segy.coordinate_unit", warning=True))
    return found, [*decisions, _scalar_decision(layout, traces, settings)]


def _pair(layout: Layout, traces: Bytes, pair: Pair) -> Integers:
    return np.column_stack([layout.field(traces, byte) for byte in pair])


def _distinct(values: Integers) -> int:
    """The number of different values, or of different pairs."""
    return len(np.unique(values if values.ndim == 1 else (values[:, 0] << 32) + values[:, 1]))


def _named_in_text(text: str, *labels: str) -> list[Pair]:
    found = []
    for label in labels:
        gap = r"[^\d\n,;]{0,30}?(?:\*10+ )?"
        match = re.search(
            rf"{_LABELS[label]}{gap}(?:BYTES?[ :=]*(\d{{1,3}})\b|(\d{{1,3}}) ?- ?(\d{{1,3}})\b)", text.upper()
        )
        # A bare range is a place in the header, not a range of lines, only if it spans four bytes.
        if match and (match[1] or int(match[3]) - int(match[2]) == 3):
            found.append(int(match[1] or match[2]))
    return [(found[0], found[1])] if len(set(found)) == 2 and all(1 <= byte <= 237 for byte in found) else []


def _find_numbers(text: str, layout: Layout, traces: Bytes, settings: SegySettings) -> tuple[Pair | None, Decision]:
    def chosen(pair: Pair, reason: str, origin: Origin) -> tuple[Pair, Decision]:
        return pair, Decision("inline and crossline bytes", f"{pair[0]}, {pair[1]}", reason, origin, "segy.inline_byte")

    if settings.inline_byte and settings.crossline_byte:
        return chosen((settings.inline_byte, settings.crossline_byte), "as set", "setting")
    count, named = len(traces), _named_in_text(text, "inline", "crossline")
    values = {pair: _pair(layout, traces, pair) for pair in (*named, STANDARD_NUMBERS, *_OTHER_NUMBERS)}
    values = {pair: v for pair, v in values.items() if v.any() and np.abs(v).max() <= _LARGEST_LINE_NUMBER}
    for pair in (*named, STANDARD_NUMBERS):
        if pair in values and values[pair].any(axis=0).all() and _distinct(values[pair]) > min(1, count - 1):
            return chosen(pair, "named in the text header" if pair in named else "the standard's bytes", "file")
    apart = {pair: v for pair, v in values.items() if _distinct(v) == count}
    for pair, numbers in apart.items():
        if all(1 < _distinct(column) <= 0.75 * count for column in numbers.T):
            return chosen(pair, "the first of the usual places whose numbers form a grid", "guessed")
    for pair, numbers in apart.items():
        if pair[1] in (21, 193) and _distinct(numbers[:, 1]) == count:
            return chosen(pair, "the second numbers the traces along a line", "guessed")
    reason = "no usual place holds them, so the traces are numbered by their coordinates or their order"
    return None, Decision("inline and crossline bytes", "none", reason, "assumed", "segy.inline_byte")


def _find_coordinates(
    text: str, layout: Layout, traces: Bytes, numbers: Pair | None, settings: SegySettings
) -> tuple[Pair | None, Decision]:
    name, setting = "X and Y bytes", "segy.x_byte"
    if settings.x_byte and settings.y_byte:
        pair = (settings.x_byte, settings.y_byte)
        return pair, Decision(name, f"{pair[0]}, {pair[1]}", "as set", "setting", setting)
    named = _named_in_text(text, "x", "y")
    for pair in (*named, STANDARD_COORDINATES, *_OTHER_COORDINATES):
        values = _pair(layout, traces, pair)
        if set(pair) & set(numbers or ()) or not values.any() or _distinct(values) <= min(1, len(traces) - 1):
            continue
        if pair in named or pair == STANDARD_COORDINATES:
            reason = "named in the text header" if pair in named else "the standard's bytes"
            return pair, Decision(name, f"{pair[0]}, {pair[1]}", reason, "file", setting)
        # Beyond the source's and the receiver's own fields, small numbers are more likely shot points.
        if pair[0] < 89 or np.abs(values).max(axis=0).min() > _LARGEST_LINE_NUMBER / 10:
            reason = "the first of the usual places that holds coordinates"
            return pair, Decision(name, f"{pair[0]}, {pair[1]}", reason, "guessed", setting)
    reason = "no usual place holds coordinates, so no well can be placed by its position"
    return None, Decision(name, "none", reason, "assumed", setting, warning=len(traces) > 1)


def _scalar_decision(layout: Layout, traces: Bytes, settings: SegySettings) -> Decision:
    name, setting = "coordinate scalar", "segy.coordinate_scalar"
    if settings.coordinate_scalar is not None:
        return Decision(name, settings.coordinate_scalar, "as set", "setting", setting)
    scalar = int(layout.field(traces, 71, "i2")[0])
    if scalar and abs(scalar) not in SCALARS:
        return Decision(name, scalar, "from bytes 71-72, but not a power of ten", "file", setting, warning=True)
    return Decision(name, scalar or 1, "from bytes 71-72" if scalar else "bytes 71-72 are blank", "file", setting)


def _refuse_gathers(
    path: Path, layout: Layout, traces: Bytes, numbers: Pair | None, coordinates: Pair | None, settings: SegySettings
) -> None:
    count, offsets = len(traces), _distinct(layout.field(traces, 37))
    bins = _pair(layout, traces, numbers) if numbers else layout.field(traces, 21)
    if offsets > 1 and bins.any() and _distinct(bins) <= 0.75 * count:
        raise _prestack_error(path, f"traces at one position have different offsets ({offsets} in all)")
    if settings.inline_byte or layout.binary(3229) == _STACKED_SORTING:
        return
    sources, receivers = _pair(layout, traces, (73, 77)), _pair(layout, traces, (81, 85))
    if offsets > 1 and sources.any() and 2 * _distinct(sources) <= _distinct(receivers):
        raise _prestack_error(path, "each source position has many receivers, at different offsets")
    if offsets > 1 and numbers in ((9, 21), (17, 21)) and _distinct(bins[:, 1]) <= 0.75 * count:
        raise _prestack_error(path, "each CDP has traces from several shots, at different offsets")
    records = _pair(layout, traces, _RECORD_AND_CHANNEL)
    by_record = records.all() and 2 * _distinct(records[:, 0]) <= count and _distinct(records[:, 1]) > 1
    if by_record and numbers in (None, _RECORD_AND_CHANNEL) and (offsets > 1 or not coordinates):
        raise _prestack_error(path, "its traces are numbered only by field record and channel, as shot gathers are")
