"""Whether a LAS file has lost its end, or only has a header that is wrong about it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.logs.las._sections import LasSection, item_value
from petrocore.formats.logs.raw import RawRun, cut_short
from petrocore.formats.text import FOOT, parse_number
from petrocore.settings.logs import LogFileSettings

_EXCERPT_ROWS = 10
"""So few rows under a whole log's header are an example that someone cut out, not a broken copy."""
_TRIMMED_SHARE = 0.01
"""Editors trim the readings taken on bottom, and leave the header as it was."""
_UNFILLED = (0, 9999, 99999, -999.25, -999, -9999)


def check_last_number(run: RawRun, section: LasSection, options: LogFileSettings) -> None:
    """A file that ends within its last number has a full row, but a number shorter than any above it."""
    body = section.body
    if body[-1].isspace() or not run.curves[0].values.size > 1:
        return
    tail = body[-100_000:].split("\n")[-200:]
    lines = tail[1:] if len(body) > 100_000 else tail
    *above, last = [re.split(r"[\s;]", line.strip())[-1] for line in lines if line.strip()] or [""]
    if body.count(",", -1000) and "." in body[-1000:]:
        *above, last = [word.rpartition(",")[2] for word in (*above, last)]

    padded = any(re.search(r"[.,]\d+0$", word) for word in above)
    shorter = padded and _decimals(last) < min(map(_decimals, above)) and re.fullmatch(r"[-+.,\dEe]+", last)
    part_of_null = any(w != last and w.startswith(last) and parse_number(w) == run.null for w in above[-1:])
    if shorter or (part_of_null and parse_number(last) != run.null):
        rows = run.curves[0].values.size
        whole_row_kept = not any(decision.name == "cut short" for decision in run.decisions)
        if whole_row_kept:
            cut_short(run, f"it ends within a number, at {last}", options, section.first_line + body.count("\n"))
            run.curves = [replace(c, values=c.values[: rows - 1], cells=c.cells and c.cells[:-1]) for c in run.curves]


def check_stop(run: RawRun, section: LasSection, options: LogFileSettings, *, more_follows: bool) -> None:
    """Data that ends well before STOP has lost its end, unless something shows that STOP is wrong."""
    stop = _number(run, "STOP")
    index = run.curves[0].values
    index = index[(np.abs(index) < 1e19) & (index != run.null)]
    if stop is None or stop == run.null or not index.size:
        return
    last = float(index[-1])
    step = float(np.median(np.abs(np.diff(index)))) if index.size > 1 else 0.0
    if abs(stop - last) <= 1.5 * step + 1e-3:
        return

    missing = (stop - last) * (1 if last >= index[0] else -1)
    evidence = f"its data ends at {last:.10g}, but STOP is {stop:.10g}"
    if missing <= max(5 * step, 1.0):
        excuse = "little or nothing is missing"
    elif more_follows or _has_end_mark(run.path):
        excuse = "the file goes on after the data"
    elif missing <= _TRIMMED_SHARE * abs(last - index[0]) and section.body.rstrip(" \t").endswith("\n"):
        excuse = f"its last line is whole and under {_TRIMMED_SHARE:.0%} of the log is missing"
    else:
        excuse = _plainly_wrong(run, index, stop, step)
    if excuse:
        reason = f"in {run.name}, {evidence}; the header is taken to be wrong, since {excuse}"
        run.decisions.append(Decision("last depth", last, reason, "assumed", warning=missing > 0))
    elif not any(decision.name == "cut short" for decision in run.decisions):
        cut_short(run, evidence, options)


def _decimals(word: str) -> int:
    return len(re.split("[.,]", word)[-1]) if re.search("[.,]", word) else 0


def _number(run: RawRun, mnemonic: str) -> float | None:
    return parse_number(item_value(run.items, mnemonic), "either")


def _has_end_mark(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        return b"\x1a" in file.read()


def _plainly_wrong(run: RawRun, index: Floats, stop: float, step: float) -> str:
    start = _number(run, "STRT")
    if start is not None and abs(start - index[0]) > max(5 * step, 1.0):
        return "STRT is wrong too"
    if stop in _UNFILLED and not (stop == 0 and index[-1] < index[0]):
        return "that is a placeholder"
    if any(abs(stop - index[-1] * factor) <= step for factor in (FOOT, 1 / FOOT)):
        return "that is the same depth in the other unit"
    return "so few rows are an excerpt" if index.size <= _EXCERPT_ROWS else ""
