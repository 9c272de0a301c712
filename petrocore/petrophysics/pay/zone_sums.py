"""The sums and averages of one zone of one well, with their low and high values."""

from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.evaluation.porosity_methods import NO_PORES, from_density, from_good_density
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.pay.monte_carlo import (
    Methods,
    Samples,
    draw_parameters,
    largest_swing,
    low_and_high,
    realise,
)
from petrocore.settings.pay import PaySettings

Curves = dict[str, Any]
"""The curves of an evaluation, with NET, PAY, and each sample's THICKNESS and VERTICAL thickness."""
_Row = dict[str, Any]

_RW_UNCERTAINTY = {"setting": 0.1, "picked": 0.15, "file": 0.3, "guessed": 0.3, "borrowed": 0.3, "assumed": 0.8}
"""One standard deviation of ln(Rw), by where Rw came from."""
_BASELINE_SCALE = {"setting": 1.0, "picked": 1.0, "borrowed": 1.5, "assumed": 2.0}
"""Widens the uncertainty of baselines that are not the well's own."""
_LEAST_WET_POROSITY = 0.06


def summarise_zone(curves: Curves, gross_m: float, settings: PaySettings) -> _Row:
    """``curves`` hold the zone's rows alone. Quantities that the logs cannot give are left out."""
    thickness = curves["THICKNESS"]
    net_known = np.isfinite(curves["NET"])
    pay_known = np.isfinite(curves["PAY"])
    evaluated_m = float(thickness[net_known].sum())
    row: _Row = {
        "net_evaluated": min(evaluated_m / gross_m, 1.0),
        "pay_evaluated": min(thickness[pay_known].sum() / gross_m, 1.0),
        "gross_vsh": _mean(curves["VSH"], thickness),
    }
    if not evaluated_m:
        return row
    drawn = _realisations(curves, net_known & (curves["PHIT_METHOD"] != NO_PORES), settings)
    row |= _net_sums(curves, drawn, evaluated_m)
    # Saturation in the shales alone says nothing of the pay of the sands between them.
    net = curves["NET"] == 1
    has_saturation = pay_known[net].any() if net.any() else pay_known.any()
    return row | _pay_sums(curves, drawn, evaluated_m) if has_saturation else row


def _net_sums(curves: Curves, drawn: dict[str, Floats], evaluated_m: float) -> _Row:
    net = curves["NET"] == 1
    thickness = curves["THICKNESS"][net]
    net_m = thickness.sum()
    return {
        **_with_range("net", "_m", net_m, np.minimum(drawn["net"], evaluated_m)),
        **_with_range("net_vertical", "_m", curves["VERTICAL"][net].sum(), drawn["net_vertical"]),
        **_with_range("net_to_gross", "", min(net_m / evaluated_m, 1), np.minimum(drawn["net"] / evaluated_m, 1)),
        **_with_range("net_vsh", "", _mean(curves["VSH"][net], thickness), _ratio(drawn["net_vsh"], drawn["net"])),
        **_with_range("net_phit", "", _mean(curves["PHIT"][net], thickness), _ratio(drawn["net_phit"], drawn["net"])),
        **_with_range("net_phie", "", _mean(curves["PHIE"][net], thickness), _ratio(drawn["net_phie"], drawn["net"])),
        "net_sw": _mean(curves["SW"][net], thickness * _saturation_porosity(curves)[net]),
        "net_perm_md": _mean(curves["PERM"][net], thickness),
        "net_doubtful": _mean(_indirect(curves["PHIT_METHOD"][net]), thickness),
    }


def _pay_sums(curves: Curves, drawn: dict[str, Floats], evaluated_m: float) -> _Row:
    pay = curves["PAY"] == 1
    pay_known = np.isfinite(curves["PAY"])
    thickness = curves["THICKNESS"][pay]
    vertical = curves["VERTICAL"][pay]
    porosity = _saturation_porosity(curves)[pay]
    sw = curves["SW"][pay]
    rw_doubted = curves["RW_DOUBTED"][pay]
    drawn_sw = 1 - _ratio(drawn["pay_hydrocarbon"], drawn["pay_pores"])
    parameter, swing_m = largest_swing(drawn["pay"])
    rw_origins = sorted(set(curves["RW_ORIGIN"][pay if pay.any() else pay_known]))
    return {
        **_with_range("pay", "_m", thickness.sum(), np.minimum(drawn["pay"], evaluated_m)),
        **_with_range("pay_vertical", "_m", vertical.sum(), drawn["pay_vertical"]),
        **_with_range("pay_phie", "", _mean(curves["PHIE"][pay], thickness), _ratio(drawn["pay_phie"], drawn["pay"])),
        **_with_range("pay_sw", "", _mean(sw, thickness * porosity), drawn_sw),
        **_with_range(
            "hydrocarbon_column", "_m", (vertical * porosity * (1 - sw)).sum(), drawn["hydrocarbon_vertical"]
        ),
        "matters_most": parameter,
        "matters_most_swing_m": swing_m,
        "pay_rw_doubtful": _mean(rw_doubted, thickness),
        "pay_doubtful": _mean(np.fmax(_indirect(curves["PHIT_METHOD"][pay]), rw_doubted), thickness),
        "sw_porosity": curves["SW_POROSITY"][pay_known][0],
        "rw_origin": max(rw_origins, key=_RW_UNCERTAINTY.__getitem__),
    }


def _with_range(name: str, unit: str, value: float, drawn: Floats) -> _Row:
    if not np.isfinite(value):
        return {name + unit: value}
    # Draws on both sides of a cut-off can all fall on one side of the best estimate, which is a case too.
    low, high = low_and_high(drawn)
    return {name + unit: value, f"{name}_low{unit}": np.fmin(low, value), f"{name}_high{unit}": np.fmax(high, value)}


def _saturation_porosity(curves: Curves) -> Floats:
    takes_total: Mask = curves["SW_POROSITY"] == "PHIT"
    return np.asarray(np.where(takes_total, curves["PHIT"], curves["PHIE"]))


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.clip(part / np.where(whole > 0, whole, np.nan), 0, 1)


def _mean(values: Floats, weights: Floats) -> float:
    known = np.isfinite(values + weights)
    total = weights[known].sum()
    return round(float(values[known] @ weights[known] / total), 9) if total > 0 else np.nan


def _indirect(methods: Labels) -> Floats:
    """1 where porosity does not come from a good density log."""
    return (~from_good_density(methods)).astype(float)


def _looked_up(labels: Labels, values: dict[str, float]) -> Floats:
    return np.select([labels == name for name in values], list(values.values()), np.nan)


def _realisations(curves: Curves, usable: Mask, settings: PaySettings) -> dict[str, Floats]:
    draws = draw_parameters(settings.realisations, settings.seed)
    samples = _samples(curves, settings)
    # One zone has one saturation method, but its shale method may change from depth to depth.
    first = int(np.argmax(np.isfinite(curves["SW"])))
    parts = []
    for shale_method in sorted(set(curves["VSH_METHOD"][usable])) or ["linear"]:
        methods = Methods(
            shale=shale_method,
            saturation=curves["SW_METHOD"][first] or "archie",
            takes_total=curves["SW_POROSITY"][first] == "PHIT",
            bound_water_limit=curves["SW_LIMITED"][first] == 1,
        )
        parts.append(realise(samples.take(usable & (curves["VSH_METHOD"] == shale_method)), methods, draws, settings))
    return {name: np.sum([part[name] for part in parts], axis=0) for name in parts[0]}


def _samples(curves: Curves, settings: PaySettings) -> Samples:
    method = curves["PHIT_METHOD"]
    if settings.rw_uncertainty is None:
        rw_origin = np.where(curves["RW_DOUBTED"] == 1, "assumed", curves["RW_ORIGIN"])
        rw_uncertainty = _looked_up(rw_origin, _RW_UNCERTAINTY)
    else:
        rw_uncertainty = np.full(method.size, settings.rw_uncertainty)
    net_porosity = np.fmax(_mean(curves["PHIT"], curves["NET"]), _LEAST_WET_POROSITY)
    return Samples(
        thickness=curves["THICKNESS"],
        vertical_thickness=curves["VERTICAL"],
        shale_index=curves["SHALE_INDEX"],
        shale_volume=curves["VSH"],
        porosity=curves["PHIE"],
        total_porosity=curves["PHIT"],
        shale_porosity=curves["SHALE_POROSITY"],
        shale_response=curves["SHALE_RESPONSE"],
        resistivity=curves["RESISTIVITY"],
        shale_resistivity=curves["SHALE_RESISTIVITY"],
        rw=curves["RW"],
        a=curves["ARCHIE_A"],
        m=curves["ARCHIE_M"],
        n=curves["ARCHIE_N"],
        wet_porosity=np.where(curves["RW_FROM_RWA"] == 1, net_porosity, 1.0),
        baseline_scale=_looked_up(curves["BASELINE_ORIGIN"], _BASELINE_SCALE),
        per_matrix_density=from_density(method) * (1 - curves["PHIT"]) / (curves["MATRIX_DENSITY"] - 1),
        indirect=_indirect(method),
        rw_uncertainty=rw_uncertainty,
    )
