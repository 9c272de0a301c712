"""Greenberg-Castagna and Xu-White, applied to a well's samples. Velocities in m/s."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats, Mask
from petrocore.prediction.models._base import Model
from petrocore.prediction.models._fits import EndMembersFit, MineralFit, Rock, XuWhiteFit
from petrocore.prediction.models._samples import Samples, evenly

_SLOWEST_CARBONATE_M_S = 2500.0
"""The carbonate lines come from hard rock. In rock slower than this, the clastic ones stand in."""
_CLEAN_MINERALS: dict[Rock, rp.Mineral] = {"clastic": rp.QUARTZ, "limestone": rp.CALCITE, "dolomite": rp.DOLOMITE}
_MOST_ROWS_FITTED = 300
_FEWEST_ROWS_FITTED = 150
"""Of one rock. Every row costs a differential effective medium at each step of the fit."""
_VP_TOLERANCE = 3e-3
"""The relative misfit at which Vp counts as matched: well within a sonic log's own error."""


def greenberg_castagna(samples: Samples) -> Floats:
    """The brine lines, and their iteration through Gassmann wherever there are hydrocarbons and it has an answer."""
    vs = np.asarray(rp.greenberg_castagna_vs(samples["VP"], **_lithology_fractions(samples)))
    pay = ~samples["BRINE"] & samples.having(("VP", "PHIT"))
    if pay.any():
        in_situ = _vs_with_hydrocarbons(samples.where(pay))
        vs[pay] = np.where(np.isnan(in_situ), vs[pay], in_situ)
    return vs


def _vs_with_hydrocarbons(pay: Samples) -> Floats:
    fractions = _lithology_fractions(pay)
    mineral = rp.mix_minerals(list(fractions.values()), [rp.QUARTZ, rp.CLAY, rp.CALCITE, rp.DOLOMITE])
    fluid = _pore_fluid(pay)
    porosity = pay["PHIT"]
    modelled_density = rp.bulk_density(porosity, mineral, fluid)
    vs = rp.in_situ_vs(
        pay["VP"],
        np.where(np.isnan(pay["RHOB"]), modelled_density, pay["RHOB"]),
        porosity,
        brine_vs=partial(rp.greenberg_castagna_vs, **fractions),
        mineral_bulk=mineral.bulk,
        fluid=fluid,
        brine=rp.Fluid(pay["BRINE_BULK"], pay["BRINE_DENSITY"]),
    )
    return np.asarray(vs)


def _lithology_fractions(samples: Samples) -> dict[str, Floats]:
    shale = samples["VSH"]
    clean_and_hard = (1 - shale) * (samples["VP"] > _SLOWEST_CARBONATE_M_S)
    limestone = clean_and_hard * samples["LIMESTONE"]
    dolomite = clean_and_hard * samples["DOLOMITE"]
    return {"sandstone": 1 - shale - limestone - dolomite, "shale": shale, "limestone": limestone, "dolomite": dolomite}


def _pore_fluid(samples: Samples) -> rp.Fluid:
    return rp.Fluid(samples["FLUID_BULK"], samples["FLUID_DENSITY"])


def xu_white(samples: Samples, fitted: XuWhiteFit, *, match_vp: bool) -> Floats:
    """In carbonate, calcite or dolomite takes the place of the sand. A rock that is not `fitted` has the defaults."""
    vs = np.full(len(samples), np.nan)
    for rock, rows in _rows_by_rock(samples).items():
        if rows.any():
            model = _model_of(fitted[rock]) if rock in fitted else rp.XuWhite(sand=_CLEAN_MINERALS[rock])
            vs[rows] = _xu_white_vs(model, samples.where(rows), match_vp=match_vp)
    return vs


def _xu_white_vs(model: rp.XuWhite, samples: Samples, *, match_vp: bool) -> Floats:
    porosity = samples["PHIT"]
    shale_volume = samples["VSH"]
    fluid = _pore_fluid(samples)
    if not match_vp:
        return np.asarray(model.rock(porosity, shale_volume, fluid=fluid).vs)
    model = model.matching_vp(samples["VP"], porosity, shale_volume, fluid=fluid, tolerance=_VP_TOLERANCE)
    # Where no pore shape reaches the logged Vp, the model's ratio is still the best that it has to say.
    return np.asarray(samples["VP"] / model.rock(porosity, shale_volume, fluid=fluid).vp_vs)


def _rows_by_rock(samples: Samples) -> dict[Rock, Mask]:
    limestone = samples["LIMESTONE"] > 0
    dolomite = samples["DOLOMITE"] > 0
    return {"clastic": ~limestone & ~dolomite, "limestone": limestone, "dolomite": dolomite}


@dataclass(frozen=True)
class CalibratedXuWhite(Model[XuWhiteFit]):
    """For clastics and for each carbonate: end members picked from the logs, then aspect ratios fitted to the Vs."""

    match_vp: bool

    family = "xu-white"
    kind = "xu-white"

    def fit(self, samples: Samples, measured: Floats) -> XuWhiteFit | None:
        fitted: XuWhiteFit = {}
        complete = samples.having(("VP", "RHOB"))
        for rock, of_rock in _rows_by_rock(samples).items():
            if (of_rock & complete).sum() >= _FEWEST_ROWS_FITTED:
                rows = evenly(of_rock & complete, _MOST_ROWS_FITTED)
                fitted[rock] = _fit_of(self._calibrated(rock, samples.where(rows), measured[rows]))
        return fitted or None

    def predict(self, parameters: XuWhiteFit, samples: Samples) -> Floats:
        return xu_white(samples, parameters, match_vp=self.match_vp)

    def describe(self, parameters: XuWhiteFit) -> dict[str, Any]:
        aspects = [
            f"{fit['sand_aspect']:.3f} and {fit['clay_aspect']:.3f} in {rock}" for rock, fit in parameters.items()
        ]
        scaling = ", scaled to match VP" if self.match_vp else ""
        description: dict[str, Any] = {"equation": f"Xu-White, aspect ratios {', '.join(aspects)}{scaling}"}
        description.update(parameters.items())
        return description

    def _calibrated(self, rock: Rock, samples: Samples, vs: Floats) -> rp.XuWhite:
        porosity = samples["PHIT"]
        shale_volume = samples["VSH"]
        fluid = _pore_fluid(samples)
        logs = rp.Elastic(samples["VP"], vs, samples["RHOB"])
        default = rp.XuWhite(sand=_CLEAN_MINERALS[rock])
        picked = default.with_end_members(logs, porosity, shale_volume, fluid=fluid)
        # Once Vp is matched, the minerals set the ratio. Until then, a picked clean mineral only hides the pore shape.
        model = picked if self.match_vp else replace(default, clay=picked.clay)
        return model.with_fitted_aspects(vs, porosity, shale_volume, fluid=fluid)


def _fit_of(model: rp.XuWhite) -> EndMembersFit:
    def plain(mineral: rp.Mineral) -> MineralFit:
        return MineralFit(bulk=float(mineral.bulk), shear=float(mineral.shear), density=float(mineral.density))

    return EndMembersFit(
        sand=plain(model.sand),
        clay=plain(model.clay),
        sand_aspect=float(model.sand_aspect),
        clay_aspect=float(model.clay_aspect),
    )


def _model_of(fit: EndMembersFit) -> rp.XuWhite:
    return rp.XuWhite(rp.Mineral(**fit["sand"]), rp.Mineral(**fit["clay"]), fit["sand_aspect"], fit["clay_aspect"])
