"""Net and pay by cut-offs, with their uncertainty from a Monte Carlo over the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics._rows import Rows
from petrocore.petrophysics._saturation import bound_water_saturation, water_saturation
from petrocore.petrophysics._shale import GAMMA_RAY_RESPONSES
from petrocore.settings.pay import PaySettings

# Each uncertain parameter, and the direction in which it adds pay.
_FAVOURABLE = {
    "gr_clean": 1, "gr_shale": 1, "matrix_density": 1, "porosity": 1, "shale_porosity": -1, "rw": -1, "m": -1, "n": -1,
}  # fmt: skip
PARAMETERS = tuple(_FAVOURABLE)
_P90 = NormalDist().inv_cdf(0.9)
_WIDEST_DRAW = 2.5
_BLOCK = 100_000
"""Values worked on at once: few enough to stay in the processor's cache."""

Draws = Mapping[str, Floats]
"""By parameter, a column of standard normal values: one for each realisation."""


def net_and_pay(
    shale_volume: Floats,
    porosity: Floats,
    saturation: Floats,
    *,
    vsh_max: float = 0.4,
    phie_min: float = 0.06,
    sw_max: float = 0.5,
) -> tuple[Floats, Floats]:
    """1 where the cut-offs are met, 0 where they are not, and NaN where a curve is missing.

    >>> net_and_pay(np.array([0.1, 0.1, 0.6]), np.full(3, 0.2), np.array([0.3, np.nan, 0.3]))
    (array([1., 1., 0.]), array([ 1., nan,  0.]))
    """
    net = np.where(np.isfinite(shale_volume + porosity), (shale_volume <= vsh_max) & (porosity >= phie_min), np.nan)
    return net, np.where(np.isfinite(saturation), net * (saturation <= sw_max), np.nan)


@dataclass(frozen=True)
class Samples(Rows):
    """Evaluated depths, with what is needed to evaluate them again under other parameters."""

    thickness: Floats
    vertical_thickness: Floats
    shale_index: Floats
    shale_volume: Floats
    porosity: Floats
    """Effective."""
    total_porosity: Floats
    shale_porosity: Floats
    shale_response: Floats
    resistivity: Floats
    shale_resistivity: Floats
    rw: Floats
    a: Floats
    m: Floats
    n: Floats
    baseline_scale: Floats
    """Widens the uncertainty of baselines that are not the well's own."""
    per_matrix_density: Floats
    """The change of porosity for one g/cm3 of matrix density."""
    indirect: Floats
    """1 where porosity does not come from a good density log."""
    rw_uncertainty: Floats
    wet_porosity: Floats
    """Where Rw was read from Rwa: the porosity of the rock that gave it. Elsewhere 1."""


@dataclass(frozen=True)
class Methods:
    shale: str
    saturation: str
    takes_total: bool
    bound_water_limit: bool


@lru_cache(maxsize=8)
def draw_parameters(realisations: int, seed: int) -> Draws:
    """A Latin hypercube, followed by each parameter alone at its 10th and its 90th percentile."""
    random = np.random.default_rng(seed)
    strata = [NormalDist().inv_cdf((place + 0.5) / realisations) for place in range(realisations)]
    alone = np.kron(np.eye(len(PARAMETERS)), [-_P90, _P90])
    return {
        name: np.r_[random.permutation(np.clip(strata, -_WIDEST_DRAW, _WIDEST_DRAW)), alone[place]][:, None]
        for place, name in enumerate(PARAMETERS)
    }


def realise(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings) -> dict[str, Floats]:
    """For each realisation, thicknesses and thickness-weighted sums over net rock and over pay."""
    count = len(draws["m"])
    names = ("net", "net_vertical", "net_vsh", "net_phit", "net_phie", "pay", "pay_vertical", "pay_phie", "pay_pores")
    sums = {name: np.zeros(count) for name in (*names, "pay_hydrocarbon", "hydrocarbon_vertical")}
    # No draw is as kind in every parameter at once as this, so a depth that fails here is never net, or never pay.
    kindest = {name: np.full((1, 1), 1.5 * sign) for name, sign in _FAVOURABLE.items()}
    kindest["rw"], kindest["n"] = np.full((2, 1, 1), -_WIDEST_DRAW)
    volume, effective, total = _rock(samples, methods, kindest, settings)
    may_be_net = _is_net(volume, effective, settings)[0]
    unlinked = replace(samples, wet_porosity=np.ones(samples.m.size))
    driest = _saturation(unlinked, methods, kindest, settings, volume, effective, total)[0]
    may_be_pay = may_be_net & (driest <= settings.sw_max)
    narrow: dict[str, Any] = {name: values.astype(np.float32) for name, values in draws.items()}
    for rows, with_pay in ((may_be_net & ~may_be_pay, False), (may_be_pay, True)):
        places = np.flatnonzero(rows)
        step = max(_BLOCK // count, 1)
        for first in range(0, places.size, step):
            block = Samples(
                *(values.astype(np.float32) for values in vars(samples.take(places[first : first + step])).values())
            )
            for name, values in _sums(block, methods, narrow, settings, with_pay).items():
                sums[name] += values
    return sums


def _sums(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings, with_pay: bool) -> dict[str, Floats]:
    along, vertical = samples.thickness, samples.vertical_thickness
    volume, effective, total = _rock(samples, methods, draws, settings)
    net = _is_net(volume, effective, settings).astype(along.dtype)
    sums = {"net": net @ along, "net_vertical": net @ vertical}
    for name, values in (("net_vsh", volume), ("net_phit", total), ("net_phie", effective)):
        sums[name] = (net * values) @ along
    if with_pay:
        water = _saturation(samples, methods, draws, settings, volume, effective, total)
        pay = net * (water <= settings.sw_max)
        pores = pay * (total if methods.takes_total else effective)
        hydrocarbon = pores * (1 - water)
        sums |= {
            "pay": pay @ along,
            "pay_vertical": pay @ vertical,
            "pay_phie": (pay * effective) @ along,
            "pay_pores": pores @ along,
            "pay_hydrocarbon": hydrocarbon @ along,
            "hydrocarbon_vertical": hydrocarbon @ vertical,
        }
    return sums


def _is_net(volume: Floats, effective: Floats, settings: PaySettings) -> Mask:
    return (volume <= settings.vsh_max) & (effective >= settings.phie_min)


def _rock(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings) -> tuple[Floats, Floats, Floats]:
    """Shale volume, effective porosity and total porosity: a row for each realisation."""
    clean = draws["gr_clean"] * (settings.gr_clean_uncertainty * samples.baseline_scale)
    shale = draws["gr_shale"] * (settings.gr_shale_uncertainty * samples.baseline_scale)
    index = np.clip((samples.shale_index - clean) / np.maximum(1 + shale - clean, 0.1), 0, 1)
    volume = GAMMA_RAY_RESPONSES.get(methods.shale, GAMMA_RAY_RESPONSES["linear"])(index)
    shift = _matrix_shift(samples, draws, settings) + draws["porosity"] * (
        settings.porosity_uncertainty * samples.indirect
    )
    wetter = np.maximum(draws["shale_porosity"] * settings.shale_porosity_uncertainty, -samples.shale_porosity)
    before_shale = samples.porosity + samples.shale_volume * samples.shale_response + shift
    effective = np.maximum(before_shale - volume * (samples.shale_response + wetter), 0)
    return volume, effective, effective + volume * (samples.shale_porosity + wetter)


def _matrix_shift(samples: Samples, draws: Draws, settings: PaySettings) -> Floats:
    return draws["matrix_density"] * (settings.matrix_density_uncertainty * samples.per_matrix_density)


def _saturation(
    samples: Samples,
    methods: Methods,
    draws: Draws,
    settings: PaySettings,
    volume: Floats,
    effective: Floats,
    total: Floats,
) -> Floats:
    steeper = draws["m"] * settings.m_uncertainty
    # Rw = phi^m Rt / a in the water leg, so another m or matrix would have given another Rw, which offsets it.
    from_rwa = (samples.wet_porosity < 1) * samples.m / samples.wet_porosity
    refitted = steeper * np.log(samples.wet_porosity) + _matrix_shift(samples, draws, settings) * from_rwa
    water = water_saturation(
        methods.saturation,
        samples.resistivity,
        total if methods.takes_total else effective,
        volume,
        rw=samples.rw * np.exp(draws["rw"] * samples.rw_uncertainty + refitted),
        shale_resistivity=samples.shale_resistivity,
        a=samples.a,
        m=samples.m + steeper,
        n=np.maximum(samples.n + draws["n"] * settings.n_uncertainty, 1),
    )
    return np.maximum(water, bound_water_saturation(total, effective)) if methods.bound_water_limit else water


def low_and_high(realised: Floats) -> tuple[float, float]:
    """The 10th and 90th percentiles of the Monte Carlo draws that have a value."""
    known = realised[: -2 * len(PARAMETERS)]
    known = known[np.isfinite(known)]
    if not known.size:
        return np.nan, np.nan
    low, high = np.percentile(known, [10, 90])
    return float(low), float(high)


def largest_swing(realised: Floats) -> tuple[str | None, float]:
    """The parameter that alone, between its 10th and 90th percentiles, moves a quantity most; and by how much."""
    swings = np.abs(np.diff(realised[-2 * len(PARAMETERS) :].reshape(-1, 2)))[:, 0]
    largest = int(np.argmax(swings))
    return (PARAMETERS[largest], float(swings[largest])) if swings[largest] > 1e-4 else (None, 0.0)
