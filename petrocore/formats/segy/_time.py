"""The vertical axis of a SEG-Y file: that it is time, its interval and its start."""

import re
from pathlib import Path

import numpy as np
from segyio import BinField, TraceField

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.segy._standard import DEPTH_TRACE, EXTENDED_INTERVAL, SCALARS, apply_scalar
from petrocore.formats.segy._traces import RawTraces, Traces
from petrocore.settings.segy import SegySettings

SHORTEST_INTERVAL_US = 50
"""A smaller number is in milliseconds, or junk."""
LONGEST_INTERVAL_US = 32_767
"""The most that a signed field of two bytes holds."""
USUAL_INTERVALS_MS = (0.5, 1, 2, 4, 8)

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
_NAMED_FOR_DEPTH = re.compile(r"PSDM|DEPTH|PROFUNDIDADE")
_TIME_WORDS = {"TIME", "TWT", "TEMPO"}


def delays_ms(traces: Traces) -> Floats:
    """The time of each trace's first sample. A scalar that is no power of ten is junk from before revision 1."""
    scalars = traces.field(TraceField.ScalarTraceHeader, 2)
    scalars = np.where(np.isin(np.abs(scalars), SCALARS), scalars, 1)
    return apply_scalar(traces.field(TraceField.DelayRecordingTime, 2), scalars)


def find_interval(path: Path, traces: RawTraces, settings: SegySettings) -> tuple[float, Decision]:
    """The sample interval in ms. Headers that disagree are refused: either could be the stale one."""
    name = "sample interval (ms)"
    setting = "segy.interval_ms"
    if settings.interval_ms:
        return settings.interval_ms, Decision(name, settings.interval_ms, "as set", "setting", setting)
    extended_us = float(traces.layout.binary(EXTENDED_INTERVAL, "d"))
    if traces.layout.revision == 2 and SHORTEST_INTERVAL_US <= extended_us <= 2 * LONGEST_INTERVAL_US:
        return extended_us / 1000, Decision(name, extended_us / 1000, "from the binary header", "file", setting)

    trace_intervals_us = traces.field(TraceField.TRACE_SAMPLE_INTERVAL, 2)
    stated_us = {
        "the binary header": int(traces.layout.binary(BinField.Interval)),
        "the trace headers": int(trace_intervals_us[np.argmax(trace_intervals_us != 0)]),
    }
    usable = {place: us for place, us in stated_us.items() if SHORTEST_INTERVAL_US <= us <= LONGEST_INTERVAL_US}
    ignored = {place: us for place, us in stated_us.items() if place not in usable}
    if len(set(usable.values())) != 1:
        statements = " and ".join(f"{us} in {place}" for place, us in stated_us.items())
        cause = f"its sample interval cannot be known: in microseconds, it is {statements}"
        raise InputError(path, cause, f"Set {setting}")
    interval_ms = next(iter(usable.values())) / 1000
    reason = f"from {' and '.join(usable)}" + "".join(f"; {us} in {place} is ignored" for place, us in ignored.items())
    return interval_ms, Decision(name, interval_ms, reason, "file", setting, warning=any(ignored.values()))


def find_start(path: Path, delays: Floats, settings: SegySettings) -> tuple[float, Decision]:
    """The time of the first sample, which the live traces must share."""
    name = "first sample (ms)"
    setting = "segy.start_ms"
    if settings.start_ms is not None:
        return settings.start_ms, Decision(name, settings.start_ms, "as set", "setting", setting)
    if delays.min() != delays.max():
        cause = f"its traces start at different times, from {delays.min():g} to {delays.max():g} ms"
        remedy = f"Export it with one start time, or set {setting} if these delays are already applied"
        raise InputError(path, cause, remedy, "trace header bytes 109-110")
    start_ms = float(delays[0])
    return start_ms, Decision(name, start_ms, "the traces' recording delay", "file", setting)


def check_domain(path: Path, text: str, traces: Traces, interval_ms: float, settings: SegySettings) -> list[Decision]:
    """Refuse depth data. Before revision 2 no field marks it, so the text header has to be searched."""
    if settings.domain:
        return [Decision("domain", "time", "as set", "setting", "segy.domain")]
    if (traces.field(TraceField.TraceIdentificationCode, 2) == DEPTH_TRACE).any():
        raise _depth_error(path, f"its traces have the identification code {DEPTH_TRACE}")

    text = text.upper()
    says_depth = _SAYS_DEPTH.search(text)
    says_time = _SAYS_TIME.search(text)
    if says_depth and not says_time:
        raise _depth_error(path, f'its text header says "{says_depth[0]}"')
    # Depth migrations are often stretched back to time, so the word alone proves nothing.
    depth_migration = None if says_time else _mention_of_depth_migration(path, text)
    if depth_migration and interval_ms not in USUAL_INTERVALS_MS:
        evidence = f'its name or text header says "{depth_migration[0]}"'
        raise _depth_error(path, f"{evidence}, and {interval_ms:g} is a step of depth, not of time")

    hint = says_depth or depth_migration
    if not hint:
        return []
    reason = f'its name or text header says "{hint[0]}", yet the samples look like time. Check that they are'
    return [Decision("domain", "time", reason, "guessed", "segy.domain", warning=True)]


def _mention_of_depth_migration(path: Path, text: str) -> re.Match[str] | None:
    """In the text header or the file's name, unless the name says that it is in time."""
    name = re.sub("[^A-Z]", " ", path.stem.upper())
    if _TIME_WORDS & set(name.split()):
        return None
    return _DEPTH_MIGRATED.search(text) or _NAMED_FOR_DEPTH.search(name)


def _depth_error(path: Path, evidence: str) -> InputError:
    remedy = 'Give a volume in two-way time, or set segy.domain = "time" if this is one'
    return InputError(path, f"it is depth data: {evidence}", remedy)
