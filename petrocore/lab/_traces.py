"""Transit times from oscilloscope traces, set among those that the tables give."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from petrocore.lab._data import CONDITIONS, MEASUREMENT_COLUMNS, Waveform, stacked
from petrocore.lab._picking import pick_waveform
from petrocore.lab._record import Record

_EARLIEST_SHARE_OF_DELAY = 0.8
"""Nothing from the rock can come before the system delay, which is known only so well."""
_SAME_PICK_US = 0.25
"""A quarter of a period at 1 MHz."""
# The gather is only for drawing, so its size is bounded.
_MOST_TRACES_KEPT = 600
_MOST_SAMPLES_KEPT = 1500

Row = dict[Any, Any]


class Conditions(NamedTuple):
    plug: str
    fluid: str
    cycle: str
    pressure_psi: float

    def rounded(self) -> "Conditions":
        """A file's name gives the pressure less exactly than a table does."""
        return self._replace(pressure_psi=round(self.pressure_psi))


class PlacedTrace(NamedTuple):
    conditions: Conditions
    wave: str
    waveform: Waveform


def place_traces(waveforms: list[Waveform], plug_name: Callable[[str], str], record: Record) -> list[PlacedTrace]:
    """The traces that say what they measured, in order. Unless they say otherwise, they are dry and loading."""
    placed = []
    for trace in waveforms:
        if trace.plug is None or trace.pressure_psi is None or trace.wave is None:
            lacking = [label for label in ("plug", "pressure_psi", "wave") if getattr(trace, label) is None]
            reason = f"{trace.file} states no {' or '.join(lacking)}. Name it like A1_dry_loading_500psi_P.csv"
            record.lose_trace(reason, "file")
            continue
        plug = plug_name(trace.plug)
        fluid = "dry" if trace.fluid is None else trace.fluid
        cycle = "loading" if trace.cycle is None else trace.cycle
        remedy = "Put it in their file names"
        if trace.fluid is None:
            record.note("fluid", fluid, f"traces of {plug} state no fluid. {remedy}", "assumed", warn=True)
        if trace.cycle is None:
            record.note("cycle", cycle, f"traces of {plug} state no cycle. {remedy}", "assumed")
        wave = "s1" if trace.wave == "s" else trace.wave
        placed.append(PlacedTrace(Conditions(plug, fluid, cycle, trace.pressure_psi), wave, trace))
    return sorted(placed, key=lambda trace: (trace.conditions, trace.wave, trace.waveform.file))


def with_picks(
    tabulated: pd.DataFrame, traces: list[PlacedTrace], delays: dict[str, float], record: Record
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The measurements, and the gather of the traces. A trace gives only the times that no table does."""
    rows: list[Row] = [row | {"picked": []} for row in tabulated.to_dict("records")]
    by_conditions = {Conditions(*(row[name] for name in CONDITIONS)).rounded(): row for row in rows}
    gather: list[pd.DataFrame] = []
    for trace in traces:
        earliest_us = _EARLIEST_SHARE_OF_DELAY * delays.get(trace.wave, 0.0)
        arrival = pick_waveform(trace.waveform, earliest_us)
        if len(gather) < _MOST_TRACES_KEPT:
            gather.append(_thinned(trace, arrival.time_us if arrival else np.nan))
        if arrival is None:
            record.lose_trace(f"{trace.waveform.file} shows no arrival above its noise", "picked")
            continue
        key = trace.conditions.rounded()
        if key not in by_conditions:
            by_conditions[key] = trace.conditions._asdict() | {"file": trace.waveform.file, "picked": []}
            rows.append(by_conditions[key])
        _enter_pick(by_conditions[key], trace, arrival.time_us, record)

    picks = sum(len(row["picked"]) for row in rows)
    if picks:
        reason = "on oscilloscope traces: the first peak for P, the first trough for S. A time in a table overrides one"
        record.note("times picked", picks, reason, "picked")
    measurements = stacked([pd.DataFrame(rows)], MEASUREMENT_COLUMNS)
    measurements["picked"] = pd.Series([" ".join(row["picked"]) or None for row in rows], dtype="str")
    return measurements, pd.concat(gather, ignore_index=True) if gather else pd.DataFrame()


def _enter_pick(row: Row, trace: PlacedTrace, time_us: float, record: Record) -> None:
    if np.isnan(row.get("length_mm", np.nan)):
        row["length_mm"] = trace.waveform.length_mm
    column = f"{trace.wave}_us"
    known_us = row.get(column, np.nan)
    if np.isnan(known_us):
        row[column] = time_us
        row["picked"].append(trace.wave)
    elif abs(known_us - time_us) > _SAME_PICK_US:
        reason = f"{trace.waveform.file} gives {time_us:.2f} us, but {known_us:.2f} us from {row['file']} is used"
        record.note("trace disagrees", None, reason, "picked", warn=True)


def _thinned(trace: PlacedTrace, pick_us: float) -> pd.DataFrame:
    """The samples up to twice the time of the arrival, averaged down to a bounded number."""
    waveform = trace.waveform
    kept = np.isnan(pick_us) | (waveform.time_us <= 2 * pick_us)
    samples = pd.DataFrame({"time_us": waveform.time_us[kept], "amplitude": waveform.amplitude[kept]})
    step = math.ceil(len(samples) / _MOST_SAMPLES_KEPT)
    samples = samples.groupby(samples.index // step).mean()
    return samples.assign(**trace.conditions._asdict(), wave=trace.wave, file=waveform.file, pick_us=pick_us)
