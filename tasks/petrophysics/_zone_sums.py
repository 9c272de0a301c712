"""The row of results/zones for one zone of one well."""

from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics import (
    DOUBTFUL,
    NO_PORES,
    Methods,
    Samples,
    draw_parameters,
    largest_swing,
    low_and_high,
    realise,
)
from petrocore.settings.pay import PaySettings

_RW_UNCERTAINTY = {"setting": 0.1, "picked": 0.15, "file": 0.3, "guessed": 0.3, "borrowed": 0.3, "assumed": 0.8}
_BASELINE_SCALE = {"setting": 1.0, "picked": 1.0, "borrowed": 1.5, "assumed": 2.0}

Curves = dict[str, Any]
"""The rows of one zone: the petrophysics stage's columns, with NET, PAY, THICKNESS and VERTICAL."""


def summarise_zone(curves: Curves, gross_m: float, settings: PaySettings) -> dict[str, Any]:
    """Quantities that the logs cannot give are left out."""
    along = curves["THICKNESS"]
    net_known, pay_known = np.isfinite(curves["NET"]), np.isfinite(curves["PAY"])
    evaluated = float(along[net_known].sum())
    row: dict[str, Any] = {
        "net_evaluated": min(evaluated / gross_m, 1.0),
        "pay_evaluated": min(along[pay_known].sum() / gross_m, 1.0),
        "gross_vsh": _mean(curves["VSH"], along),
    }
    if not evaluated:
        return row
    net, pay = curves["NET"] == 1, curves["PAY"] == 1
    realised = _realise(curves, net_known & (curves["PHIT_METHOD"] != NO_PORES), settings)
    pores = np.where(curves["SW_POROSITY"] == "PHIT", curves["PHIT"], curves["PHIE"])

    def report(name: str, unit: str, value: float, draws: Floats) -> None:
        row[name + unit] = value
        if np.isfinite(value):
            # Draws on both sides of a cut-off can all fall on one side of the best estimate, which is a case too.
            low, high = low_and_high(draws)
            row[f"{name}_low{unit}"], row[f"{name}_high{unit}"] = np.fmin(low, value), np.fmax(high, value)

    def ratio(above: str, below: str) -> Floats:
        return np.clip(realised[above] / np.where(realised[below] > 0, realised[below], np.nan), 0, 1)

    vertical = curves["VERTICAL"]
    report("net", "_m", along[net].sum(), np.minimum(realised["net"], evaluated))
    report("net_vertical", "_m", vertical[net].sum(), realised["net_vertical"])
    report("net_to_gross", "", min(along[net].sum() / evaluated, 1), np.minimum(realised["net"] / evaluated, 1))
    for name in ("vsh", "phit", "phie"):
        report(f"net_{name}", "", _mean(curves[name.upper()][net], along[net]), ratio(f"net_{name}", "net"))
    row["net_sw"] = _mean(curves["SW"][net], (along * pores)[net])
    row["net_perm_md"] = _mean(curves["PERM"][net], along[net])
    row["net_doubtful"] = _mean(_indirect(curves["PHIT_METHOD"][net]), along[net])

    # Saturation in the shales alone says nothing of the pay of the sands between them.
    if not (pay_known[net].any() if net.any() else pay_known.any()):
        return row
    report("pay", "_m", along[pay].sum(), np.minimum(realised["pay"], evaluated))
    report("pay_vertical", "_m", vertical[pay].sum(), realised["pay_vertical"])
    report("pay_phie", "", _mean(curves["PHIE"][pay], along[pay]), ratio("pay_phie", "pay"))
    report("pay_sw", "", _mean(curves["SW"][pay], (along * pores)[pay]), 1 - ratio("pay_hydrocarbon", "pay_pores"))
    column = (vertical * pores * (1 - curves["SW"]))[pay].sum()
    report("hydrocarbon_column", "_m", column, realised["hydrocarbon_vertical"])
    row["matters_most"], row["matters_most_swing_m"] = largest_swing(realised["pay"])
    row["pay_rw_doubtful"] = _mean(curves["RW_DOUBTED"][pay], along[pay])
    row["pay_doubtful"] = _mean(np.fmax(_indirect(curves["PHIT_METHOD"][pay]), curves["RW_DOUBTED"][pay]), along[pay])
    row["sw_porosity"] = curves["SW_POROSITY"][pay_known][0]
    behind = curves["RW_ORIGIN"][pay if pay.any() else pay_known]
    row["rw_origin"] = max(sorted(set(behind)), key=lambda origin: _RW_UNCERTAINTY[origin])
    return row


def _mean(values: Floats, weights: Floats) -> float:
    known = np.isfinite(values + weights)
    total = weights[known].sum()
    return round(float(values[known] @ weights[known] / total), 9) if total > 0 else np.nan


def _indirect(methods: Any) -> Floats:
    indirect = [name for name in set(methods) if name.endswith(DOUBTFUL) or "density" not in name]
    return np.isin(methods, indirect).astype(float)


def _looked_up(labels: Any, values: dict[str, float]) -> Floats:
    return np.select([labels == name for name in values], list(values.values()), np.nan)


def _realise(curves: Curves, usable: Mask, settings: PaySettings) -> dict[str, Floats]:
    draws = draw_parameters(settings.realisations, settings.seed)
    method = curves["PHIT_METHOD"]
    direct = np.isin(method, [name for name in set(method) if "density" in name])
    rw_uncertainty = _looked_up(np.where(curves["RW_DOUBTED"] == 1, "assumed", curves["RW_ORIGIN"]), _RW_UNCERTAINTY)
    samples = Samples(
        *(curves[name] for name in ("THICKNESS", "VERTICAL", "SHALE_INDEX", "VSH", "PHIE", "PHIT")),
        *(curves[name] for name in ("SHALE_POROSITY", "SHALE_RESPONSE", "RESISTIVITY", "SHALE_RESISTIVITY", "RW")),
        *(curves[f"ARCHIE_{key}"] for key in "AMN"),
        wet_porosity=np.where(curves["RW_FROM_RWA"] == 1, np.fmax(_mean(curves["PHIT"], curves["NET"]), 0.06), 1.0),
        baseline_scale=_looked_up(curves["BASELINE_ORIGIN"], _BASELINE_SCALE),
        per_matrix_density=direct * (1 - curves["PHIT"]) / (curves["MATRIX_DENSITY"] - 1),
        indirect=_indirect(method),
        rw_uncertainty=rw_uncertainty
        if settings.rw_uncertainty is None
        else np.full(method.size, settings.rw_uncertainty),
    )  # type: ignore[misc]
    # One zone has one saturation method, but its shale method may change from depth to depth.
    first = int(np.argmax(np.isfinite(curves["SW"])))
    saturation = (
        curves["SW_METHOD"][first] or "archie",
        curves["SW_POROSITY"][first] == "PHIT",
        curves["SW_LIMITED"][first] == 1,
    )
    parts = [
        realise(samples.take(usable & (curves["VSH_METHOD"] == shale)), Methods(shale, *saturation), draws, settings)
        for shale in sorted(set(curves["VSH_METHOD"][usable])) or ["linear"]
    ]
    return {name: np.sum([part[name] for part in parts], axis=0) for name in parts[0]}
