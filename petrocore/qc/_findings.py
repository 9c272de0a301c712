"""What QC did to a well, in words: a decision for each curve and kind of flag."""

from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.flags import Flag
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.qc._flagged import FlaggedLogs
from petrocore.settings.qc import QcSettings

_WARNING_PARTS = 5
"""It warns when one check masks a fifth of a curve or more."""


class _Wording(NamedTuple):
    title: str
    reason: str
    key: str
    """Of the settings, in [qc]."""


_WORDINGS = {
    Flag.USER: _Wording("masked by hand", "petrocore.toml says so", "mask"),
    Flag.RANGE: _Wording("masked as out of range", "the values are impossible, or outside the limits set", "ranges"),
    Flag.FLAT: _Wording("masked as padding", "one value is repeated, or a straight line drawn", "flat_length_m"),
    Flag.CASING: _Wording("in casing", "the tools read steel, or the shoe is set below", "casing_shoe_m"),
    Flag.SPIKE: _Wording("masked as spikes", "too sharp to be beds, and no other tool sees them", "spike_threshold"),
    Flag.CYCLE_SKIP: _Wording("masked as cycle skips", "the slowness jumps up and back, alone", "cycle_skip_us_ft"),
    Flag.BAD_HOLE: _Wording("doubtful in bad hole", "the caliper is far from the bit size", "washout_in"),
    Flag.CORRECTION: _Wording("doubtful by its correction", "the density correction is large", "density_correction"),
    Flag.BARITE: _Wording("doubtful in barite mud", "it reads higher than rock can, or barite is set", "barite"),
    Flag.CLIPPED: _Wording("at the tool's limit", "it stays at its highest value, so the truth is higher", "ranges"),
    Flag.FILLED: _Wording("filled", "the gaps are short", "longest_gap_m"),
}


def findings(logs: FlaggedLogs, settings: QcSettings) -> list[Decision]:
    thickness = sample_thickness(logs.depth)
    decisions = []
    for name, flags in logs.flags.items():
        raised = int(np.bitwise_or.reduce(flags))
        if name == "BS":
            raised &= ~int(Flag.FILLED)  # an inferred bit size has a decision of its own
        decisions += [_finding(logs, name, flag, thickness, settings) for flag in _WORDINGS if raised & flag]
    return decisions


def _finding(logs: FlaggedLogs, name: str, flag: Flag, thickness: Floats, settings: QcSettings) -> Decision:
    wording = _WORDINGS[flag]
    flagged = logs.flags[name] & int(flag) > 0
    logged_count = max(1, int(np.isfinite(logs.raw[name]).sum()))
    masked_count = int((flagged & np.isnan(logs.values[name])).sum())
    # These settings state the finding itself. The others only tune the search for it.
    by_user = flag in (Flag.USER, Flag.CASING, Flag.BARITE) and wording.key in settings.model_fields_set
    return Decision(
        f"{name} {wording.title}",
        f"{thickness[flagged].sum():.1f} m",
        f"{wording.reason} ({flagged.sum():,} of {logged_count:,} samples, {logs.extent(flagged)})",
        "setting" if by_user else "picked",
        f"qc.{wording.key}",
        (name,),
        warning=masked_count >= logged_count / _WARNING_PARTS and not by_user,
    )
