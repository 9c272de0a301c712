"""What the inversion tells its user: what it chose, and how far the result can be trusted."""

from collections.abc import Sequence

import numpy as np

from petrocore.decisions import Decision
from petrocore.seismic.inversion._calibration import Calibrated
from petrocore.seismic.inversion._choosing import DAMPINGS
from petrocore.seismic.inversion._summary import InversionSummary
from petrocore.seismic.inversion._tiles import FAR_FROM_LOGS_MS
from petrocore.seismic.inversion._uncertainty import Spread
from petrocore.settings.inversion import InversionSettings

_MUCH_OF_THE_WINDOW = 0.2


def trust_decisions(survey: str, summary: InversionSummary, spread: Spread) -> list[Decision]:
    decisions = []
    if not summary.beats_background:
        reason = (
            f"its mean error at the wells is {summary.impedance_error:.1%}, and the background's alone is "
            f"{summary.background_error:.1%}. Do not read its detail as geology; check the ties"
        )
        decisions.append(Decision("the inversion does not beat the background", None, reason, warning=True))
    if spread.at_wells is None:
        reason = f"{summary.wells[0]} is the only tied well, and gave the wavelet, the damping and the background"
        decisions.append(Decision("the score is not blind", None, reason, "assumed", warning=True))
        source = "8 in 10 of the well's errors about a smoother background are smaller; away from it, expect more"
    else:
        source = (
            "8 in 10 of the errors at blind wells are smaller. It narrows to "
            f"+-{np.expm1(spread.at_wells):.1%} at a well, and widens further from the wells"
        )
    decisions.append(Decision("low and high", f"+-{np.expm1(spread.logged):.1%}", source))
    if summary.far_from_logs:
        reason = (
            f"{summary.far_from_logs:.1%} of the samples lie over {FAR_FROM_LOGS_MS:g} ms outside the layers that any "
            "well logged. The background is held level there, so only changes in impedance mean anything, and low and "
            "high widen"
        )
        is_much = summary.far_from_logs > _MUCH_OF_THE_WINDOW
        setting = f"seismic.{survey}.window_ms"
        decisions.append(Decision("beyond the logs", None, reason, "assumed", setting, warning=is_much))
    return decisions


def wavelet_decision(model: Calibrated, wells: Sequence[str]) -> Decision:
    if model.phases_agree:
        return Decision("wavelet", None, f"from the accepted ties of {', '.join(wells)}")
    reason = f"the phases of the ties of {', '.join(wells)} disagree, so only their spectrum and polarity are used"
    return Decision("wavelet", "zero-phase", reason, "assumed", "tie.accept", warning=True)


def recipe_decisions(
    settings: InversionSettings, model: Calibrated, wells: Sequence[str], *, has_neighbours: bool
) -> list[Decision]:
    """One for each setting that bears on this method. A single trace has no neighbours to be smoothed with."""

    def decision(key: str, value: str | float, reason: str) -> Decision:
        name = key.replace("_", " ")
        if key in settings.model_fields_set:
            return Decision(name, value, "as set", "setting", f"inversion.{key}")
        return Decision(name, value, reason, "default" if getattr(settings, key) else "picked", f"inversion.{key}")

    if len(wells) > 1:
        at_wells = f"least error at {len(wells)} wells, each against a background made without it"
    else:
        at_wells = f"least error at {wells[0]}, against a background too smooth to hold the answer"
    recipe = model.recipe
    why_reshape = "the seismic's spectrum holds the colour of the rocks as well"
    decisions = [
        decision("method", settings.method, "it uses the wavelet, the background and the noise together"),
        decision("background_hz", settings.background_hz, "seismic holds little below it"),
        decision("reshape_wavelet", settings.reshape_wavelet, why_reshape),
        decision("wavelet_scale", round(recipe.wavelet_scale, 3), at_wells),
        decision("seismic_weight", recipe.weight, at_wells),
    ]
    if settings.method in DAMPINGS:
        decisions.append(decision("damping", recipe.damping, at_wells))
    if settings.method == "model-based":
        decisions.append(decision("prior_slope", recipe.prior_slope, at_wells))
    if has_neighbours:
        decisions.append(decision("lateral_traces", recipe.lateral_traces, at_wells))
    if recipe.limit is not None:
        reason = "half as wide again as the logs stray from the background, and at least 35 %"
        decisions.append(decision("max_change", round(float(np.expm1(recipe.limit)), 2), reason))
    return decisions
