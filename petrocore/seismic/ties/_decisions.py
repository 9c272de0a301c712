"""What a tie tells its user: the verdict, what the search chose, and what to doubt."""

from dataclasses import replace

import numpy as np

from petrocore.decisions import Decision
from petrocore.seismic.ties._attempt import Attempt

NARROW_MARGIN = 0.03
"""In correlation: about as much as the chance level moves from one draw of the trials to another."""
AT_LIMIT_MS = 1
MOSTLY_PREDICTED = 0.5
FAR_FROM_TRACES_M = 100
"""Several traces: the layers may differ over such a distance."""


def tie_decisions(attempt: Attempt) -> list[Decision]:
    """Each is named for the survey."""
    on_times = [_verdict(attempt), *_choices(attempt), *_warnings(attempt)]
    if attempt.accepted:
        on_times = [replace(decision, curves=("TWT",)) for decision in on_times]
        on_times += _horizon_misties(attempt)
    decisions = [*attempt.preparation, *on_times]
    return [replace(decision, name=f"{attempt.survey}: {decision.name}") for decision in decisions]


def _verdict(attempt: Attempt) -> Decision:
    rejected_by_user = attempt.settings.accept is False
    return Decision(
        "tie",
        attempt.verdict,
        f"{attempt.reason}, over {attempt.tie.top_ms:.0f} to {attempt.tie.base_ms:.0f} ms",
        origin="picked" if attempt.settings.accept is None else "setting",
        setting="tie.accept",
        warning=not attempt.passes and not rejected_by_user,
    )


def _choices(attempt: Attempt) -> list[Decision]:
    def choice(name: str, value: str | float, reason: str, key: str) -> Decision:
        if getattr(attempt.settings, key) in (None, "auto"):
            return Decision(name, value, reason, "picked", f"tie.{key}")
        return Decision(name, value, "fixed by the settings", "setting", f"tie.{key}")

    tie = attempt.tie
    least_shift, greatest_shift = tie.shifts_ms
    searched = f"the best from {least_shift:.0f} to {greatest_shift:.0f} ms about the {attempt.start.source}"
    segments = len(tie.lags_ms) - 1
    if segments:
        stretch = f"the most that the stretch, in {segments} segments, implies"
    else:
        stretch = "no stretch: the window is too short, or it is switched off"
    return [
        choice("shift, ms", round(tie.shift_ms, 1), searched, "shift_ms"),
        choice("phase, degrees", round(tie.phase_deg), f"the best fit; {attempt.polarity} polarity", "phase_deg"),
        choice("wavelet", tie.wavelet_method, "the freest that the window and the settings allow", "wavelet"),
        Decision("velocity change", round(tie.velocity_change, 3), stretch, "picked", "tie.max_velocity_change"),
    ]


def _warnings(attempt: Attempt) -> list[Decision]:
    warnings = []

    def warn(name: str, value: float | None, reason: str, key: str) -> None:
        warnings.append(Decision(name, value, reason, "picked", f"tie.{key}", warning=True))

    least_shift, greatest_shift = attempt.tie.shifts_ms
    room_ms = min(attempt.tie.lags_ms.min() - least_shift, greatest_shift - attempt.tie.lags_ms.max())
    if attempt.settings.shift_ms is None and room_ms < AT_LIMIT_MS:
        warn("shift at its limit", None, "a better tie may lie beyond", "max_shift_ms")
    if attempt.passes and attempt.accepted and attempt.margin < NARROW_MARGIN:
        warn("narrow margin", None, "the tie barely beats chance: look at it", "accept")
    if attempt.predicted_sonic > MOSTLY_PREDICTED:
        reason = f"{attempt.predicted_sonic:.0%} of its window has no measured sonic"
        warn("the tie rests on a predicted sonic", None, reason, "window_ms")
    if attempt.distance_m > FAR_FROM_TRACES_M:
        reason = "the well is that far from the traces that it is tied to"
        warn("distance, m", round(attempt.distance_m), reason, "max_distance_m")
    return warnings


def _horizon_misties(attempt: Attempt) -> list[Decision]:
    """A horizon over half a period from its top is on another loop."""
    markers = attempt.markers
    half_period_ms = 500 / attempt.tie.frequency_hz
    misties = markers["TWT"].to_numpy() - attempt.relation.time_at(markers["TVD"].to_numpy())
    decisions = []
    for zone, horizon, mistie in zip(markers["ZONE"], markers["HORIZON"], misties.tolist(), strict=True):
        if np.isfinite(mistie):
            reason = f"the horizon less the top of {zone}, after the tie"
            decisions.append(Decision(f"{horizon}, ms", round(mistie, 1), reason, warning=abs(mistie) > half_period_ms))
    return decisions
