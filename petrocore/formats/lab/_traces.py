"""Oscilloscope traces saved as text: a column of times, or a start and an increment, and one or more channels."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.lab._words import CYCLES, FLUIDS, QUANTITIES, SECONDS, WAVES, key_of, role_of, words_in
from petrocore.formats.text import Sheet, file_setting
from petrocore.settings.files import FileSettings

_FEWEST_SAMPLES = 64
_HEADER_WITHIN = 100
_INTERVALS_US = (1e-5, 1.0)
"""Ultrasound needs a sample every microsecond at least, which tells these files from wavelets and seismic traces."""
_TIME_HEADING = re.compile(r"(?:time|tempo|t|x|xaxis)?(?:in)?(us|usec|microseconds|ns|ms|s|seconds?)?")
_PRESSURE = re.compile(r"(?<![\d.,])(\d{1,6}(?:[.,]\d{1,3})?)[ _-]?(psi|mpa|kpa|bar)(?![a-z])", re.IGNORECASE)
_NO_PLUG = frozenset(["delay", "atraso", "facetoface", "headtohead"])


class TraceError(InputError):
    """One trace cannot be read, which need not cost the others theirs."""


@dataclass(frozen=True)
class Trace:
    file: str
    time_us: Floats
    amplitude: Floats
    labels: dict[str, Any]
    """Those of plug, fluid, cycle, wave, pressure_psi and length_mm that the file or its path states."""

    @property
    def is_delay(self) -> bool:
        """Recorded with the transducers face to face."""
        return key_of(self.labels.get("plug", "")) in _NO_PLUG


@dataclass(frozen=True)
class Layout:
    first: int
    time_column: int
    start_us: float
    scale_us: float
    headings: list[str]
    unit_is_stated: bool


def is_headed_as_trace(sheet: Sheet) -> bool:
    """However its samples are written, such a file must not be taken for check-shots."""
    named = _PRESSURE.search(sheet.path.name)
    return any(
        any(key_of(cell).startswith(("time", "tempo")) and _TIME_HEADING.fullmatch(key_of(cell)) for cell in row)
        and (named or {"p", "s1"} <= set(map(_wave_in, row)))
        for row in (row[:10] for row in sheet.rows[:_HEADER_WITHIN])
        if len(row) <= 5
    )


def find_layout(sheet: Sheet, options: FileSettings) -> Layout | None:
    rows = sheet.rows

    def holds_samples(row: list[str], column: int) -> bool:
        return len(row) > column + 1 and None not in map(sheet.number, row[column : column + 2])

    # Older Tektronix scopes put their settings in the first two columns, beside the samples.
    column = 3 if rows and key_of(rows[0][0]) == "recordlength" and len(rows[0]) >= 5 else 0
    starts = range(min(_HEADER_WITHIN, len(rows) - _FEWEST_SAMPLES + 1))
    first = next((i for i in starts if all(holds_samples(row, column) for row in rows[i : i + 8])), None)
    if first is None:
        return None
    times = sheet.numbers(["".join(row[column : column + 1]) for row in rows[first : first + _FEWEST_SAMPLES]])
    step = (float(times[-1]) - float(times[0])) / (len(times) - 1)
    above = rows[max(first - 2, 0) : first]
    named = dict(zip(map(key_of, above[0]), above[1], strict=False)) if len(above) == 2 else {}
    if {"start", "increment"} <= set(named):
        start, increment = sheet.number(named["start"]), sheet.number(named["increment"])
        if start is None or increment is None:
            return None
        layout = Layout(first, column, start * 1e6, increment * 1e6, above[0], True)
    else:
        timed = [(row, found[1]) for row in above if (found := _TIME_HEADING.fullmatch(key_of(row[0])))]
        given = next((key_of(options.units[row[0]]) for row, _ in timed if row[0] in options.units), options.time_unit)
        unit = given if given in SECONDS else next((unit for _, unit in timed if unit), None)
        guess = "us" if step > 1e-5 and timed and (options.kind or _PRESSURE.search(sheet.path.name)) else "s"
        layout = Layout(first, column, 0.0, SECONDS[unit or guess], timed[0][0] if timed else [], unit is not None)
    return layout if _INTERVALS_US[0] <= step * layout.scale_us <= _INTERVALS_US[1] else None


def read_traces(sheet: Sheet, layout: Layout, name: str) -> tuple[list[Trace], list[Decision]]:
    """``name`` is the path within the field's folder, which may say what was measured."""
    rows, column = sheet.rows[layout.first :], layout.time_column
    while sheet.number("".join(rows[-1][column : column + 1])) is None:
        rows = rows[:-1]

    def numbers(index: int) -> Floats:
        values = sheet.numbers(["".join(row[index : index + 1]) for row in rows])
        if (bad := ~(np.abs(values) < 1e12)).any():
            place = sheet.place(layout.first + int(bad.argmax()))
            raise TraceError(sheet.path, f"column {index + 1} holds no sample", "Save the trace again", place)
        return values

    time_us = layout.start_us + layout.scale_us * numbers(column)
    even = np.linspace(time_us[0], time_us[-1], len(time_us))
    # Times are often rounded to fewer digits than their step needs.
    if (off := np.abs(time_us - even)).max() > 2 * (even[1] - even[0]):
        place = sheet.place(layout.first + int(off.argmax()))
        raise TraceError(sheet.path, "its times do not rise evenly", "Save one whole trace to a file", place)

    labels = _labels_in_path(name) | _labels_in_header(sheet, sheet.rows[: layout.first])
    filled = [index for index, cell in enumerate(rows[0]) if index > column and cell]
    waves = {index: _wave_in("".join(layout.headings[index : index + 1])) for index in filled}
    if any(waves.values()):
        traces = [Trace(name, even, numbers(index), labels | {"wave": wave}) for index, wave in waves.items() if wave]
    elif len(filled) == 1:
        traces = [Trace(name, even, numbers(filled[0]), labels)]
    else:
        cause = f"it has {len(filled)} channels, and none is named for a wave"
        raise TraceError(sheet.path, cause, "Head the received ones P, S1 or S2")
    if layout.unit_is_stated or layout.scale_us != 1:
        return traces, []
    reason = f"{name} states no unit, and its step fits no other"
    setting = file_setting(sheet.path, f'units."{layout.headings[0]}"')
    return traces, [Decision("unit of time", "us", reason, "guessed", setting)]


def _wave_in(heading: str) -> str | None:
    return WAVES.get(key_of(re.split(r"[(\[（]", heading)[0]))


def _labels_in_path(name: str) -> dict[str, Any]:
    """From "BRS001_dry_loading_500psi_P.csv" or "BRS001/dry/500psi_P.csv". What is nearest to the file's name wins."""
    labels: dict[str, Any] = {}
    for part in PurePosixPath(name).with_suffix("").parts:
        if pressure := _PRESSURE.search(part):
            factor = QUANTITIES["pressure"].factors[pressure[2].lower()]
            labels["pressure_psi"] = float(pressure[1].replace(",", ".")) * factor
        rest = []
        for word in re.split(r"[_ ]+", _PRESSURE.sub("_", part)):
            kinds = (("wave", WAVES), ("fluid", FLUIDS), ("cycle", CYCLES))
            if stated := {label: known[key_of(word)] for label, known in kinds if key_of(word) in known}:
                labels |= stated
            elif words_in(word):
                rest.append(word)
        if rest:
            labels["plug"] = "_".join(rest)
    return labels


def _labels_in_header(sheet: Sheet, rows: list[list[str]]) -> dict[str, Any]:
    """From lines such as "plug,BRS001" and "# length (mm): 43.9"."""
    labels: dict[str, Any] = {}
    for index, row in enumerate(rows):
        heading, value = [*re.split(r"\s*[:=\t]\s*", "\t".join(filter(None, row)), maxsplit=1), ""][:2]
        role, unit = role_of(heading) or ("", "")
        if role in ("pressure", "length"):
            quantity, (digits, _, typed) = QUANTITIES[role], value.partition(" ")
            number, unit = sheet.number(digits), key_of(typed) or unit
            if number is None or not 0 <= number < 1e9 or unit not in quantity.factors:
                cause = f"the {role} is not a number with a unit"
                raise TraceError(sheet.path, cause, f"Write it as {quantity.column}: 40", sheet.place(index))
            labels[quantity.column] = number * quantity.factors[unit]
        elif role == "plug" and value:
            labels["plug"] = value
        elif role == "fluid" and value:
            labels["fluid"] = FLUIDS.get(key_of(value), value.lower())
        elif known := {"wave": WAVES, "cycle": CYCLES}.get(role):
            if key_of(value) not in known:
                remedy = f"Write {' or '.join(dict.fromkeys(known.values()))}"
                raise TraceError(sheet.path, f'"{value[:40]}" is not a {role}', remedy, sheet.place(index))
            labels[role] = known[key_of(value)]
    return labels
