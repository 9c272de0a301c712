"""What the inversion tells its user: what it chose, and how far the result can be trusted."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.seismic.inversion import DAMPINGS, Calibrated
from petrocore.settings.inversion import InversionSettings
from tasks.inversion._inversion_tiles import FAR_FROM_LOGS_MS
from tasks.inversion._inversion_wells import beats

_MUCH_OF_THE_WINDOW = 0.2


def verdict_of(scores: pd.DataFrame) -> dict[str, Any]:
    """The mean over the wells that are scored blind, or the lone well's own score if there are none."""
    unseen = scores[scores["role"] != "fitted"]
    counted = scores if unseen.empty else unseen
    background, impedance = (float(counted[f"{name}_error"].mean()) for name in ("background", "impedance"))
    return {
        "blind": not unseen.empty,
        "scored_wells": len(counted),
        "wells_bettered": int(counted["beats_background"].sum()),
        "background_error": background,
        "impedance_error": impedance,
        "beats_background": beats(impedance, background),
    }


def trust_decisions(survey: str, document: Mapping[str, Any]) -> list[Decision]:
    decisions = []
    if not document["beats_background"]:
        reason = (
            f"its mean error at the wells is {document['impedance_error']:.1%}, and the background's alone is "
            f"{document['background_error']:.1%}. Do not read its detail as geology; check the ties"
        )
        decisions.append(Decision("the inversion does not beat the background", None, reason, warning=True))
    if document["blind"]:
        source = (
            "8 in 10 of the errors at blind wells are smaller. It narrows to "
            f"+-{np.expm1(document['spread']['at_wells']):.1%} at a well, and widens further from the wells"
        )
    else:
        source = "8 in 10 of the well's errors about a smoother background are smaller; away from it, expect more"
        reason = f"{document['wells'][0]} is the only tied well, and gave the wavelet, the damping and the background"
        decisions.append(Decision("the score is not blind", None, reason, "assumed", warning=True))
    decisions.append(Decision("low and high", f"+-{np.expm1(document['spread']['logged']):.1%}", source))
    if far := document["far_from_logs"]:
        reason = (
            f"{far:.1%} of the samples lie over {FAR_FROM_LOGS_MS:g} ms outside the layers that any well logged. The "
            "background is held level there, so only changes in impedance mean anything, and low and high widen"
        )
        setting, warning = f"seismic.{survey}.window_ms", far > _MUCH_OF_THE_WINDOW
        decisions.append(Decision("beyond the logs", None, reason, "assumed", setting, warning=warning))
    return decisions


def recipe_decisions(
    settings: InversionSettings, model: Calibrated, wells: Sequence[str], *, lateral: bool
) -> list[Decision]:
    if len(wells) > 1:
        chosen = f"least error at {len(wells)} wells, each against a background made without it"
    else:
        chosen = f"least error at {wells[0]}, against a background too smooth to hold the answer"
    recipe = model.recipe
    values: dict[str, tuple[str | float, str]] = {
        "method": (settings.method, "it uses the wavelet, the background and the noise together"),
        "background_hz": (settings.background_hz, "seismic holds little below it"),
        "reshape_wavelet": (settings.reshape_wavelet, "the seismic's spectrum holds the colour of the rocks as well"),
        "wavelet_scale": (round(recipe.wavelet_scale, 3), chosen),
        "seismic_weight": (recipe.weight, chosen),
    }
    if settings.method in DAMPINGS:
        values["damping"] = (recipe.damping, chosen)
    if settings.method == "model-based":
        values["prior_slope"] = (recipe.prior_slope, chosen)
    if lateral:
        values["lateral_traces"] = (recipe.lateral_traces, chosen)
    if recipe.limit is not None:
        reason = "half as wide again as the logs stray from the background, and at least 35 %"
        values["max_change"] = (round(float(np.expm1(recipe.limit)), 2), reason)

    if model.phases_agree:
        decisions = [Decision("wavelet", None, f"from the accepted ties of {', '.join(wells)}")]
    else:
        reason = f"the phases of the ties of {', '.join(wells)} disagree, so only their spectrum and polarity are used"
        decisions = [Decision("wavelet", "zero-phase", reason, "assumed", "tie.accept", warning=True)]
    for key, (value, reason) in values.items():
        name, setting = key.replace("_", " "), f"inversion.{key}"
        if key in settings.model_fields_set:
            decisions.append(Decision(name, value, "as set", "setting", setting))
        else:
            decisions.append(Decision(name, value, reason, "default" if getattr(settings, key) else "picked", setting))
    return decisions
