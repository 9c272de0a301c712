"""The uncertainty of net and pay, from a Monte Carlo over the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.saturation import bound_water_saturation, water_saturation
from petrocore.petrophysics.equations.shale import GAMMA_RAY_RESPONSES
from petrocore.petrophysics.formation.rows import Rows
from petrocore.settings.pay import PaySettings

# Each uncertain parameter, and the direction in which it adds pay.
_FAVOURABLE = {
    "gr_clean": 1, "gr_shale": 1, "matrix_density": 1, "porosity": 1, "shale_porosity": -1, "rw": -1, "m": -1, "n": -1,
}  # fmt: skip
PARAMETERS = tuple(_FAVOURABLE)
_P90 = NormalDist().inv_cdf(0.9)
_WIDEST_DRAW = 2.5
"""In standard deviations."""
_KINDEST_DRAW = 1.5
"""No realisation is this favourable in every parameter at once."""
_SUMS = (
    "net", "net_vertical", "net_vsh", "net_phit", "net_phie",
    "pay", "pay_vertical", "pay_phie", "pay_pores", "pay_hydrocarbon", "hydrocarbon_vertical",
)  # fmt: skip
_BLOCK = 100_000
"""Values worked on at once: few enough to stay in the processor's cache."""

Draws = Mapping[str, Floats]
"""By parameter, a column of standard normal values: one for each realisation."""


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


class _DrawnRock(NamedTuple):
    """A row for each realisation, and a column for each depth."""

    shale_volume: Floats
    effective: Floats
    total: Floats


def realise(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings) -> dict[str, Floats]:
    """For each realisation, thicknesses and thickness-weighted sums over net rock and over pay."""
    count = len(draws["m"])
    sums = {name: np.zeros(count) for name in _SUMS}
    may_be_net, may_be_pay = _worth_drawing(samples, methods, settings)
    # Single precision is ample, and twice as fast.
    single_draws: dict[str, Any] = {name: values.astype(np.float32) for name, values in draws.items()}
    block_size = max(_BLOCK // count, 1)
    for chosen, with_pay in ((may_be_net & ~may_be_pay, False), (may_be_pay, True)):
        rows = np.flatnonzero(chosen)
        for first in range(0, rows.size, block_size):
            block = samples.take(rows[first : first + block_size])
            block = Samples(*(values.astype(np.float32) for values in vars(block).values()))
            for name, values in _sums(block, methods, single_draws, settings, with_pay).items():
                sums[name] += values
    return sums


def _worth_drawing(samples: Samples, methods: Methods, settings: PaySettings) -> tuple[Mask, Mask]:
    """The depths that may be net, and those that may be pay. The rest fail with every parameter in their favour."""
    kindest = {name: np.full((1, 1), _KINDEST_DRAW * sign) for name, sign in _FAVOURABLE.items()}
    kindest["rw"] = kindest["n"] = np.full((1, 1), -_WIDEST_DRAW)
    rock = _rock(samples, methods, kindest, settings)
    may_be_net = _is_net(rock, settings)[0]
    rw_not_refitted = replace(samples, wet_porosity=np.ones(samples.m.size))
    lowest_sw = _saturation(rw_not_refitted, methods, kindest, settings, rock)[0]
    return may_be_net, may_be_net & (lowest_sw <= settings.sw_max)


def _sums(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings, with_pay: bool) -> dict[str, Floats]:
    along_hole = samples.thickness
    vertical = samples.vertical_thickness
    rock = _rock(samples, methods, draws, settings)
    net = _is_net(rock, settings).astype(along_hole.dtype)
    sums = {
        "net": net @ along_hole,
        "net_vertical": net @ vertical,
        "net_vsh": (net * rock.shale_volume) @ along_hole,
        "net_phit": (net * rock.total) @ along_hole,
        "net_phie": (net * rock.effective) @ along_hole,
    }
    if not with_pay:
        return sums
    sw = _saturation(samples, methods, draws, settings, rock)
    pay = net * (sw <= settings.sw_max)
    pores = pay * (rock.total if methods.takes_total else rock.effective)
    hydrocarbon = pores * (1 - sw)
    return sums | {
        "pay": pay @ along_hole,
        "pay_vertical": pay @ vertical,
        "pay_phie": (pay * rock.effective) @ along_hole,
        "pay_pores": pores @ along_hole,
        "pay_hydrocarbon": hydrocarbon @ along_hole,
        "hydrocarbon_vertical": hydrocarbon @ vertical,
    }


def _is_net(rock: _DrawnRock, settings: PaySettings) -> Mask:
    return (rock.shale_volume <= settings.vsh_max) & (rock.effective >= settings.phie_min)


def _rock(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings) -> _DrawnRock:
    clean_line_shift = draws["gr_clean"] * (settings.gr_clean_uncertainty * samples.baseline_scale)
    shale_line_shift = draws["gr_shale"] * (settings.gr_shale_uncertainty * samples.baseline_scale)
    span = np.maximum(1 + shale_line_shift - clean_line_shift, 0.1)
    index = np.clip((samples.shale_index - clean_line_shift) / span, 0, 1)
    shale_volume = GAMMA_RAY_RESPONSES.get(methods.shale, GAMMA_RAY_RESPONSES["linear"])(index)

    tool_error = draws["porosity"] * (settings.porosity_uncertainty * samples.indirect)
    porosity_shift = _matrix_shift(samples, draws, settings) + tool_error
    shale_shift = np.maximum(draws["shale_porosity"] * settings.shale_porosity_uncertainty, -samples.shale_porosity)
    apparent = samples.porosity + samples.shale_volume * samples.shale_response + porosity_shift
    effective = np.maximum(apparent - shale_volume * (samples.shale_response + shale_shift), 0)
    total = effective + shale_volume * (samples.shale_porosity + shale_shift)
    return _DrawnRock(shale_volume, effective, total)


def _matrix_shift(samples: Samples, draws: Draws, settings: PaySettings) -> Floats:
    """The change of porosity that another matrix density would bring."""
    return draws["matrix_density"] * (settings.matrix_density_uncertainty * samples.per_matrix_density)


def _saturation(samples: Samples, methods: Methods, draws: Draws, settings: PaySettings, rock: _DrawnRock) -> Floats:
    m_shift = draws["m"] * settings.m_uncertainty
    # Rw = phi^m Rt / a in the water leg, so another m or matrix would have given another Rw, which offsets it.
    log_rw_per_porosity = (samples.wet_porosity < 1) * samples.m / samples.wet_porosity
    log_rw_refitted = m_shift * np.log(samples.wet_porosity)
    log_rw_refitted = log_rw_refitted + _matrix_shift(samples, draws, settings) * log_rw_per_porosity
    sw = water_saturation(
        methods.saturation,
        samples.resistivity,
        rock.total if methods.takes_total else rock.effective,
        rock.shale_volume,
        rw=samples.rw * np.exp(draws["rw"] * samples.rw_uncertainty + log_rw_refitted),
        shale_resistivity=samples.shale_resistivity,
        a=samples.a,
        m=samples.m + m_shift,
        n=np.maximum(samples.n + draws["n"] * settings.n_uncertainty, 1),
    )
    return np.maximum(sw, bound_water_saturation(rock.total, rock.effective)) if methods.bound_water_limit else sw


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
