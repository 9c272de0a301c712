"""Whether a LAS file has lost its end, or only has a header that is wrong about it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.logs.las._sections import LasSection
from petrocore.formats.logs.raw import RawCurve, RawRun, cut_short, item_value
from petrocore.formats.text import FOOT, HUGE, LAS_NULL, NULL_NUMBERS, parse_number
from petrocore.settings.logs import LogFileSettings

_TAIL_CHARACTERS = 100_000
_TAIL_LINES = 200
"""The last number is compared with those that end so many lines above it."""
_ROUNDING_STEPS = 1.5
_ROUNDING_DEPTH = 1e-3
"""STOP agrees with the last depth if it lies within so many steps and so much depth of it."""
_NEGLIGIBLE_STEPS = 5
_NEGLIGIBLE_DEPTH = 1.0
"""In the file's unit. A difference within either of these is no sign of a cut."""
_TRIMMED_SHARE = 0.01
"""Editors trim the readings taken on bottom, and leave the header as it was."""
_EXCERPT_ROWS = 10
"""So few rows under a whole log's header are an example that someone cut out, not a broken copy."""
_DOS_END_MARK = b"\x1a"


def check_last_number(run: RawRun, section: LasSection, options: LogFileSettings) -> None:
    """A file that ends within its last number has a full row, but a number shorter than any above it."""
    body = section.body
    if run.is_cut_short or body[-1].isspace() or run.curves[0].values.size <= 1:
        return
    *above, last = _last_words_of_lines(body)
    if _has_lost_decimals(last, above) or _is_start_of_null(last, above, run.null):
        cut_short(run, f"it ends within a number, at {last}", options, section.first_line + body.count("\n"))
        run.curves = [_without_last_row(curve) for curve in run.curves]


def _last_words_of_lines(body: str) -> list[str]:
    lines = body[-_TAIL_CHARACTERS:].split("\n")[-_TAIL_LINES:]
    if len(body) > _TAIL_CHARACTERS:
        lines = lines[1:]  # The first may be only part of a line.
    words = [re.split(r"[\s;]", line.strip())[-1] for line in lines if line.strip()] or [""]
    ending = body[-1000:]
    commas_part_values = "," in ending and "." in ending
    return [word.rpartition(",")[2] for word in words] if commas_part_values else words


def _has_lost_decimals(last: str, above: list[str]) -> bool:
    """Only a writer that pads with zeros gives every number the same count of decimals."""
    is_padded = any(re.search(r"[.,]\d+0$", word) for word in above)
    is_number = bool(re.fullmatch(r"[-+.,\dEe]+", last))
    return is_padded and is_number and _decimals(last) < min(map(_decimals, above))


def _decimals(word: str) -> int:
    parts = re.split("[.,]", word)
    return len(parts[-1]) if len(parts) > 1 else 0


def _is_start_of_null(last: str, above: list[str], null: float | None) -> bool:
    """As "-99" is, below "-999.25"."""
    if not above or not above[-1].startswith(last):
        return False
    return parse_number(above[-1]) == null and parse_number(last) != null


def _without_last_row(curve: RawCurve) -> RawCurve:
    return replace(curve, values=curve.values[:-1], cells=curve.cells and curve.cells[:-1])


def check_stop(run: RawRun, section: LasSection, options: LogFileSettings, *, more_follows: bool) -> None:
    """Data that ends well before STOP has lost its end, unless something shows that STOP is wrong."""
    stop = _header_number(run, "STOP")
    depth = run.curves[0].values
    depth = depth[(np.abs(depth) < HUGE) & (depth != run.null)]
    if stop is None or stop == run.null or not depth.size:
        return
    last = float(depth[-1])
    step = float(np.median(np.abs(np.diff(depth)))) if depth.size > 1 else 0.0
    if abs(stop - last) <= _ROUNDING_STEPS * step + _ROUNDING_DEPTH:
        return

    missing = stop - last if last >= depth[0] else last - stop
    last_line_is_whole = section.body.rstrip(" \t").endswith("\n")
    excuse: str | None
    if _is_negligible(missing, step):
        excuse = "little or nothing is missing"
    elif more_follows or _has_end_mark(run.path):
        excuse = "the file goes on after the data"
    elif missing <= _TRIMMED_SHARE * abs(last - depth[0]) and last_line_is_whole:
        excuse = f"its last line is whole and under {_TRIMMED_SHARE:.0%} of the log is missing"
    else:
        excuse = _why_stop_is_wrong(run, depth, stop, step)

    evidence = f"its data ends at {last:.10g}, but STOP is {stop:.10g}"
    if excuse is not None:
        reason = f"in {run.name}, {evidence}; the header is taken to be wrong, since {excuse}"
        run.decisions.append(Decision("last depth", last, reason, "assumed", warning=missing > 0))
    elif not run.is_cut_short:
        cut_short(run, evidence, options)


def _why_stop_is_wrong(run: RawRun, depth: Floats, stop: float, step: float) -> str | None:
    start = _header_number(run, "STRT")
    if start is not None and not _is_negligible(abs(start - depth[0]), step):
        return "STRT is wrong too"
    if _is_placeholder(stop, logged_upwards=bool(depth[-1] < depth[0])):
        return "that is a placeholder"
    if any(abs(stop - depth[-1] * factor) <= step for factor in (FOOT, 1 / FOOT)):
        return "that is the same depth in the other unit"
    if depth.size <= _EXCERPT_ROWS:
        return "so few rows are an excerpt"
    return None


def _is_placeholder(stop: float, *, logged_upwards: bool) -> bool:
    """A log may truly end at 999.25, or at the surface if it was run upwards."""
    if stop == 0:
        return not logged_upwards
    return stop in NULL_NUMBERS and stop != -LAS_NULL


def _is_negligible(distance: float, step: float) -> bool:
    return distance <= max(_NEGLIGIBLE_STEPS * step, _NEGLIGIBLE_DEPTH)


def _header_number(run: RawRun, mnemonic: str) -> float | None:
    return parse_number(item_value(run.items, mnemonic), "either")


def _has_end_mark(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))  # A line end may follow it.
        return _DOS_END_MARK in file.read()
