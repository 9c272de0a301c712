"""The system delay of each wave: the time that it spends in the transducers and the electronics."""

from typing import NamedTuple

import pandas as pd

from petrocore.decisions import Origin
from petrocore.errors import InputError
from petrocore.lab._data import Waveform
from petrocore.lab._picking import pick_waveform
from petrocore.lab._record import Record
from petrocore.settings.lab import LabSettings


class _Delay(NamedTuple):
    time_us: float
    reason: str
    origin: Origin


def system_delays(
    tables: list[pd.DataFrame], face_to_face: list[Waveform], settings: LabSettings, record: Record
) -> dict[str, float]:
    """In us, by wave. A setting overrides a table, and a table a face-to-face trace."""
    delays = _picked(face_to_face, record) | _tabulated(tables, settings)
    for wave, time_us in settings.delays_us.items():
        delays[wave] = _Delay(time_us, "as set", "setting")
    for name, delay in delays.items():
        record.note(f"system delay of {name}, us", delay.time_us, delay.reason, delay.origin, f"lab.delays_us.{name}")
    return {name: float(delay.time_us) for name, delay in delays.items()}


def _picked(face_to_face: list[Waveform], record: Record) -> dict[str, _Delay]:
    delays = {}
    for trace in face_to_face:
        arrival = pick_waveform(trace) if trace.wave else None
        if trace.wave is None or arrival is None:
            record.lose_trace(f"{trace.file} is a face-to-face trace that names no wave, or shows no arrival", "file")
            continue
        for wave in _polarisations(trace.wave):
            delays[wave] = _Delay(arrival.time_us, f"on the face-to-face trace {trace.file}", "picked")
    return delays


def _tabulated(tables: list[pd.DataFrame], settings: LabSettings) -> dict[str, _Delay]:
    delays: dict[str, _Delay] = {}
    rows = [row for table in tables for row in table.dropna(subset="delay_us").to_dict("records")]
    for row in rows:
        time_us = row["delay_us"]
        for wave in _polarisations(row["wave"]):
            earlier = delays.get(wave)
            if earlier and earlier.time_us != time_us and wave not in settings.delays_us:
                cause = f"the delay of {wave} is {time_us:g} us, but {earlier.time_us} us {earlier.reason}"
                raise InputError(row["file"], cause, f"Keep one, or set lab.delays_us.{wave}")
            delays[wave] = _Delay(time_us, f"in {row['file']}", "file")
    return delays


def _polarisations(wave: str) -> tuple[str, ...]:
    return ("s1", "s2") if wave == "s" else (wave,)
