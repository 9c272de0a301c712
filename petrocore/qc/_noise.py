"""Spikes and cycle skips: masked, unless another tool sees the same thing and so shows it to be a bed."""

from petrocore.common.arrays import Floats, Mask
from petrocore.common.flags import Flag
from petrocore.common.runs import true_runs
from petrocore.qc._flagged import PADS, SONICS, FlaggedLogs
from petrocore.qc._samples import find_cycle_skips, find_spikes
from petrocore.settings.qc import QcSettings

_LEAST_SPIKE = {
    "GR": 40.0, "RHOB": 0.2, "NPHI": 0.12, "PEF": 2.0, "DT": 15.0, "DTS": 40.0, "RT": 0.7, "RMED": 0.7, "SP": 30.0,
    "TT_NEAR": 60.0, "TT_FAR": 60.0,
}  # fmt: skip
"""In the curve's unit; decades for resistivity. Another tool confirms a bed by moving half as much."""
_SKIP_FACTOR = {"DT": 1, "DTS": 2}
"""Times the setting: a shear wave's cycle is about twice as long."""
_MAIN_CURVES = ("GR", "RHOB", "NPHI", "DT", "RT")
"""One for each tool."""
_MAIN_CURVE_OF_TOOL = {"PEF": "RHOB", "RMED": "RT"} | dict.fromkeys(SONICS, "DT")
_SHOULDER_SAMPLES = 3
"""Another tool is read this far to either side, to be clear of the bed's shoulders."""


def mask_noise(logs: FlaggedLogs, settings: QcSettings) -> None:
    # All are found before any is masked, so that the order of the curves does not matter.
    suspects = _suspects(logs, settings)
    main_curves = {name: logs.on_its_scale(name) for name in _MAIN_CURVES if name in logs.raw}
    washed_out = logs.values["CALI"] - logs.values["BS"] > settings.washout_in

    def another_tool_sees(name: str, start: int, end: int) -> bool:
        # A washout moves the pad tools too, and is the usual cause of a skip.
        ruled_out = [_MAIN_CURVE_OF_TOOL.get(name, name), *(PADS if washed_out[start:end].any() else ())]
        others = [other for other in main_curves if other not in ruled_out]
        return any(_stands_out(main_curves[other], start, end, _LEAST_SPIKE[other] / 2) for other in others)

    for name, flag, noise in suspects:
        for start, end in zip(*true_runs(noise), strict=True):
            if another_tool_sees(name, start, end):
                noise[start:end] = False
        logs.mask(name, noise, flag)


def _suspects(logs: FlaggedLogs, settings: QcSettings) -> list[tuple[str, Flag, Mask]]:
    suspects = []
    for name in logs.raw:
        if name in _SKIP_FACTOR and "cycle_skips" not in settings.skip:
            jump = settings.cycle_skip_us_ft * _SKIP_FACTOR[name]
            suspects.append((name, Flag.CYCLE_SKIP, find_cycle_skips(logs.depth, logs.values[name], jump=jump)))
        if name in _LEAST_SPIKE and "spikes" not in settings.skip:
            spikes = find_spikes(
                logs.depth,
                logs.on_its_scale(name),
                least=_LEAST_SPIKE[name],
                width_m=settings.spike_width_m,
                threshold=settings.spike_threshold,
            )
            suspects.append((name, Flag.SPIKE, spikes))
    return suspects


def _stands_out(values: Floats, start: int, end: int, by: float) -> bool:
    """Whether a curve departs the same way from both sides, over these samples."""
    above = start - _SHOULDER_SAMPLES
    below = end - 1 + _SHOULDER_SAMPLES
    if above < 0 or below >= len(values):
        return False
    departures = values[start:end].mean() - values[[above, below]]
    return bool((departures > by).all() or (departures < -by).all())
