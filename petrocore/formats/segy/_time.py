"""The vertical axis of a SEG-Y file: that it is time, its interval and its start."""

import re
from pathlib import Path

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._layout import Bytes, Integers, Layout
from petrocore.settings.segy import SegySettings

SCALARS = (1, 10, 100, 1000, 10_000)
_DEPTH_TRACE_CODE = 25
_USUAL_INTERVALS_US = (50, 32_767)

_LENGTH = r"(?:M|METERS?|METRES?|METROS?|FT|FEET)\b"
_INTERVAL = r"(?:SAMPLE|SAMPLING|Z)[ _-]?(?:INTERVAL|RATE|INT|STEP)\.?[ :=]*"
_SAYS_DEPTH = re.compile(
    r"\bDEPTH MIN:|\bDEPTH SURVEY:"
    r"|DOM[AIÍ]+NI?O?[ :=]+(?:DEPTH|PROFUNDIDADE)|\bDEPTH[ -]DOMAIN|(?:CONVERTED|STRETCHED) TO DEPTH"
    rf"|{_INTERVAL}(?:[\d.]+ *|\(){_LENGTH}|\b(?:Z|VERTICAL)[ -]UNITS?[ :=]+{_LENGTH}|\bDEPTH (?:STEP|INTERVAL)[ :=]+\d"
)
_SAYS_TIME = re.compile(
    r"\bTIME MIN:|DOM[AIÍ]+NI?O?[ :=]+(?:TIME|TEMPO|TWT)|\bTIME[ -]DOMAIN|(?:CONVERTED|STRETCHED|SCALED|BACK) TO TIME"
    rf"|{_INTERVAL}[\d.]+ *(?:MS|MSEC|US)\b|\bTWT\b|TWO[ -]WAY"
)
_DEPTH_MIGRATED = re.compile(r"PSDM|DEPTH MIGRAT|\bRTM\b")


def apply_scalar(values: Integers, scalars: Integers) -> Floats:
    """A positive scalar multiplies, a negative one divides, and zero stands for one."""
    return np.asarray(values * np.maximum(scalars, 1) / np.maximum(-scalars, 1), dtype=np.float64)


def delays_ms(layout: Layout, traces: Bytes) -> Floats:
    scalars = layout.field(traces, 215, "i2")
    return apply_scalar(layout.field(traces, 109, "i2"), np.where(np.isin(np.abs(scalars), SCALARS), scalars, 1))


def find_interval(path: Path, layout: Layout, traces: Bytes, settings: SegySettings) -> tuple[float, Decision]:
    """The sample interval in ms. Headers that disagree are refused: either could be the stale one."""
    name, setting = "sample interval (ms)", "segy.interval_ms"
    if settings.interval_ms:
        return settings.interval_ms, Decision(name, settings.interval_ms, "as set", "setting", setting)
    low, high = _USUAL_INTERVALS_US
    if layout.revision == 2 and low <= (extended := float(layout.binary(3273, "d"))) <= 2 * high:
        return extended / 1000, Decision(name, extended / 1000, "from the binary header", "file", setting)
    in_traces = layout.field(traces, 117, "i2")
    stated = {"the binary header": layout.binary(3217), "the trace headers": in_traces[np.argmax(in_traces != 0)]}
    usable = {place: int(value) for place, value in stated.items() if low <= value <= high}
    if len(set(usable.values())) != 1:
        told = " and ".join(f"{value} in {place}" for place, value in stated.items())
        raise InputError(path, f"its sample interval cannot be known: in microseconds, it is {told}", f"Set {setting}")
    interval = next(iter(usable.values())) / 1000
    ignored = "".join(f"; {value} in {place} is ignored" for place, value in stated.items() if place not in usable)
    doubtful = any(value for place, value in stated.items() if place not in usable)
    return interval, Decision(name, interval, f"from {' and '.join(usable)}{ignored}", "file", setting, (), doubtful)


def find_start(path: Path, delays: Floats, settings: SegySettings) -> tuple[float, Decision]:
    """The time of the first sample, which the live traces must share."""
    name, setting = "first sample (ms)", "segy.start_ms"
    if settings.start_ms is not None:
        return settings.start_ms, Decision(name, settings.start_ms, "as set", "setting", setting)
    if delays.min() != delays.max():
        cause = f"its traces start at different times, from {delays.min():g} to {delays.max():g} ms"
        remedy = f"Export it with one start time, or set {setting} if these delays are already applied"
        raise InputError(path, cause, remedy, "trace header bytes 109-110")
    return float(delays[0]), Decision(name, float(delays[0]), "the traces' recording delay", "file", setting)


def check_domain(
    path: Path, text: str, layout: Layout, traces: Bytes, interval_ms: float, settings: SegySettings
) -> list[Decision]:
    """Refuse depth data. Before revision 2 no field marks it, so the text header has to be searched."""
    if settings.domain:
        return [Decision("domain", "time", "as set", "setting", "segy.domain")]
    text = text.upper()
    words = re.sub("[^A-Z]", " ", path.stem.upper()).split()
    depth, time = _SAYS_DEPTH.search(text), _SAYS_TIME.search(text)
    migrated = _DEPTH_MIGRATED.search(text) or re.search(r"PSDM|DEPTH|PROFUNDIDADE", " ".join(words))
    if {"TIME", "TWT", "TEMPO"} & set(words):
        migrated = None
    if (layout.field(traces, 29, "i2") == _DEPTH_TRACE_CODE).any():
        evidence = f"its traces have the identification code {_DEPTH_TRACE_CODE}"
    elif depth and not time:
        evidence = f'its text header says "{depth[0]}"'
    elif migrated and not time and interval_ms not in (0.5, 1, 2, 4, 8):
        evidence = f'its name or text header says "{migrated[0]}", and {interval_ms:g} is a step of depth, not of time'
    elif hint := depth or (None if time else migrated):
        reason = f'its name or text header says "{hint[0]}", yet the samples look like time. Check that they are'
        return [Decision("domain", "time", reason, "guessed", "segy.domain", warning=True)]
    else:
        return []
    remedy = 'Give a volume in two-way time, or set segy.domain = "time" if this is one'
    raise InputError(path, f"it is depth data: {evidence}", remedy)
