"""Oscilloscope traces saved as text: a column of times, or a start and an increment, and one or more channels."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.lab._trace_labels import PRESSURE_IN_NAME, TraceError, labels_above, labels_in_path
from petrocore.formats.lab._words import WAVES
from petrocore.formats.text import Sheet, cell_at, file_setting, find_unit, key_of, named_unit
from petrocore.settings.files import FileSettings

_FEWEST_SAMPLES = 64
_SAMPLES_WITHIN_ROWS = 100
_FIRST_SAMPLES = 8
"""So many rows of numbers together are no part of a scope's settings."""
_FINEST_INTERVAL_US = 1e-5
_COARSEST_INTERVAL_US = 1.0
"""Ultrasound needs a sample every microsecond at least, which tells these files from wavelets and seismic traces."""
_LARGEST_SAMPLE = 1e12
_US_PER_S = 1e6
_NAME_OF_TIME = re.compile(r"(?:time|tempo|t|xaxis|x)?(?:in)?")
_NO_PLUG = frozenset({"delay", "atraso", "facetoface", "headtohead"})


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
    """A sample's time is ``start_us`` plus ``scale_us`` times its number in the time column."""

    first_row: int
    time_column: int
    start_us: float
    scale_us: float
    headings: list[str]
    unit_is_stated: bool


def is_headed_as_trace(sheet: Sheet) -> bool:
    """However its samples are written, such a file must not be taken for check-shots."""
    is_named_for_a_pressure = PRESSURE_IN_NAME.search(sheet.path.name)
    for row in sheet.rows[:_SAMPLES_WITHIN_ROWS]:
        if len(row) > 5:
            continue
        has_time = any(key_of(cell).startswith(("time", "tempo")) and _time_unit_in(cell) is not None for cell in row)
        if has_time and (is_named_for_a_pressure or {"p", "s1"} <= set(map(_wave_in, row))):
            return True
    return False


def find_layout(sheet: Sheet, options: FileSettings) -> Layout | None:
    """Where the samples are and how they are timed; None if the sheet holds no ultrasonic trace."""
    rows = sheet.rows
    # Older Tektronix scopes put their settings in the first two columns, beside the samples.
    is_old_tektronix = rows and key_of(rows[0][0]) == "recordlength" and len(rows[0]) >= 5
    column = 3 if is_old_tektronix else 0
    first = _first_sample(sheet, column)
    if first is None:
        return None
    times = sheet.numbers([cell_at(row, column) for row in rows[first : first + _FEWEST_SAMPLES]])
    step = (float(times[-1]) - float(times[0])) / (len(times) - 1)

    above = rows[max(first - 2, 0) : first]
    scope_settings = dict(zip(map(key_of, above[0]), above[1], strict=False)) if len(above) == 2 else {}
    if {"start", "increment"} <= set(scope_settings):  # Rigol numbers its samples.
        start = sheet.number(scope_settings["start"])
        increment = sheet.number(scope_settings["increment"])
        if start is None or increment is None:
            return None
        layout = Layout(first, column, start * _US_PER_S, increment * _US_PER_S, above[0], unit_is_stated=True)
    else:
        layout = _layout_with_times(sheet, first, column, step, options)
    return layout if _FINEST_INTERVAL_US <= step * layout.scale_us <= _COARSEST_INTERVAL_US else None


def _first_sample(sheet: Sheet, column: int) -> int | None:
    def is_sample(cells: list[str]) -> bool:
        return all(sheet.number(cell_at(cells, index)) is not None for index in (column, column + 1))

    for row in range(min(_SAMPLES_WITHIN_ROWS, len(sheet.rows) - _FEWEST_SAMPLES + 1)):
        if all(map(is_sample, sheet.rows[row : row + _FIRST_SAMPLES])):
            return row
    return None


def _layout_with_times(sheet: Sheet, first: int, column: int, step: float, options: FileSettings) -> Layout:
    heading_rows = [row for row in sheet.rows[max(first - 2, 0) : first] if _time_unit_in(row[0]) is not None]
    names = [row[0] for row in heading_rows]
    from_settings = next((options.units[name] for name in names if name in options.units), options.time_unit)
    spellings = (from_settings, *map(_time_unit_in, names))
    stated = next(filter(None, (find_unit(spelling or "", "us") for spelling in spellings)), None)
    # Scopes write seconds. A coarser step is in microseconds only in a file that is known to be the lab's.
    is_the_labs = options.kind or PRESSURE_IN_NAME.search(sheet.path.name)
    likely = "us" if step > _FINEST_INTERVAL_US and heading_rows and is_the_labs else "s"
    unit = stated or named_unit(likely, "us")
    headings = heading_rows[0] if heading_rows else []
    return Layout(first, column, 0.0, unit.factor, headings, unit_is_stated=stated is not None)


def _time_unit_in(heading: str) -> str | None:
    """The unit that a heading of times gives: "" if it gives none, and None if it is no such heading."""
    after_name = _NAME_OF_TIME.sub("", key_of(heading), count=1)
    return after_name if not after_name or find_unit(after_name, "us") else None


def read_traces(sheet: Sheet, layout: Layout, name: str) -> tuple[list[Trace], list[Decision]]:
    """``name`` is the path within the field's folder, which may say what was measured."""
    rows = sheet.rows[layout.first_row :]
    while sheet.number(cell_at(rows[-1], layout.time_column)) is None:
        rows.pop()  # A footer.

    def samples(column: int) -> Floats:
        values = sheet.numbers([cell_at(row, column) for row in rows])
        bad = ~(np.abs(values) < _LARGEST_SAMPLE)
        if bad.any():
            place = sheet.place(layout.first_row + int(bad.argmax()))
            raise TraceError(sheet.path, f"column {column + 1} holds no sample", "Save the trace again", place)
        return values

    time_us = _even_times(sheet, layout, layout.start_us + layout.scale_us * samples(layout.time_column))
    labels = labels_in_path(name) | labels_above(sheet, layout.first_row)
    channels = [column for column, cell in enumerate(rows[0]) if column > layout.time_column and cell]
    waves = {column: _wave_in(cell_at(layout.headings, column)) for column in channels}
    if any(waves.values()):
        named = {column: wave for column, wave in waves.items() if wave}
        traces = [Trace(name, time_us, samples(column), labels | {"wave": wave}) for column, wave in named.items()]
    elif len(channels) == 1:
        traces = [Trace(name, time_us, samples(channels[0]), labels)]
    else:
        cause = f"it has {len(channels)} channels, and none is named for a wave"
        raise TraceError(sheet.path, cause, "Head the received ones P, S1 or S2")

    if layout.unit_is_stated or layout.scale_us != 1:
        return traces, []
    reason = f"{name} states no unit, and its step fits no other"
    setting = file_setting(sheet.path, f'units."{layout.headings[0]}"')
    return traces, [Decision("unit of time", "us", reason, "guessed", setting)]


def _even_times(sheet: Sheet, layout: Layout, written_us: Floats) -> Floats:
    """Times are often rounded to fewer digits than their step needs, so they may be a step or two off."""
    even = np.linspace(written_us[0], written_us[-1], len(written_us))
    misfit = np.abs(written_us - even)
    if misfit.max() > 2 * (even[1] - even[0]):
        place = sheet.place(layout.first_row + int(misfit.argmax()))
        raise TraceError(sheet.path, "its times do not rise evenly", "Save one whole trace to a file", place)
    return even


def _wave_in(heading: str) -> str | None:
    name = re.split(r"[(\[（]", heading)[0]
    return WAVES.get(key_of(name))
