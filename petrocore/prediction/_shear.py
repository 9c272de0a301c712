"""Every way of predicting shear velocity (m/s)."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.prediction._inputs import windowed
from petrocore.prediction._learned import Perceptron, Trees
from petrocore.prediction._models import Grouped, Model, Parameters, Published, Target, correction, itself
from petrocore.prediction._regression import Regression
from petrocore.prediction._samples import Samples, evenly

VP_VS_LIMITS = (1.4, 8.0)

_SLOWEST_CARBONATE_M_S = 2500.0
"""The carbonate lines come from hard rock. In rock slower than this, the clastic ones stand in."""
_CLEAN_MINERALS = {"clastic": rp.QUARTZ, "limestone": rp.CALCITE, "dolomite": rp.DOLOMITE}
_XU_WHITE_ROWS = 300
_MATCH = 3e-3


def _lithologies(samples: Samples) -> dict[str, Floats]:
    shale = samples["VSH"]
    hard = (1 - shale) * (samples["VP"] > _SLOWEST_CARBONATE_M_S)
    limestone, dolomite = hard * samples["LIMESTONE"], hard * samples["DOLOMITE"]
    return {"sandstone": 1 - shale - limestone - dolomite, "shale": shale, "limestone": limestone, "dolomite": dolomite}


def _fluid(samples: Samples, kind: str = "FLUID") -> rp.Fluid:
    return rp.Fluid(samples[f"{kind}_BULK"], samples[f"{kind}_DENSITY"])


def _greenberg_castagna(samples: Samples) -> Floats:
    """The brine lines, and their iteration through Gassmann wherever there are hydrocarbons and it has an answer."""
    vs = np.asarray(rp.greenberg_castagna_vs(samples["VP"], **_lithologies(samples)))
    if (rows := ~samples["BRINE"] & samples.having(("VP", "PHIT"))).any():
        pay = samples.where(rows)
        shares, fluid, porosity = _lithologies(pay), _fluid(pay), pay["PHIT"]
        mineral = rp.mix_minerals(list(shares.values()), [rp.QUARTZ, rp.CLAY, rp.CALCITE, rp.DOLOMITE])
        density = np.where(
            np.isnan(pay["RHOB"]), (1 - porosity) * mineral.density + porosity * fluid.density, pay["RHOB"]
        )
        in_situ = rp.in_situ_vs(
            pay["VP"],
            density,
            porosity,
            brine_vs=partial(rp.greenberg_castagna_vs, **shares),
            mineral_bulk=mineral.bulk,
            fluid=fluid,
            brine=_fluid(pay, "BRINE"),
        )
        vs[rows] = np.where(np.isnan(in_situ), vs[rows], in_situ)
    return vs


def _xu_white_vs(model: rp.XuWhite, samples: Samples, *, matched: bool) -> Floats:
    porosity, shale, fluid = samples["PHIT"], samples["VSH"], _fluid(samples)
    if not matched:
        return np.asarray(model.rock(porosity, shale, fluid=fluid).vs)
    model = model.matching_vp(samples["VP"], porosity, shale, fluid=fluid, tolerance=_MATCH)
    # Where no pore shape reaches the logged Vp, the model's ratio is still the best that it has to say.
    return np.asarray(samples["VP"] / model.rock(porosity, shale, fluid=fluid).vp_vs)


def _xu_white_by_rock(samples: Samples, fitted: Parameters, *, matched: bool) -> Floats:
    """In carbonate, calcite or dolomite takes the place of the model's sand."""
    vs = np.full(len(samples), np.nan)
    for rock, rows in _rocks(samples).items():
        model = rp.XuWhite(sand=_CLEAN_MINERALS[rock])
        if found := fitted.get(rock):
            sand, clay = (rp.Mineral(**found[name]) for name in ("sand", "clay"))
            model = rp.XuWhite(sand, clay, found["sand_aspect"], found["clay_aspect"])
        if rows.any():
            vs[rows] = _xu_white_vs(model, samples.where(rows), matched=matched)
    return vs


def _rocks(samples: Samples) -> dict[str, Mask]:
    limestone, dolomite = samples["LIMESTONE"] > 0, samples["DOLOMITE"] > 0
    return {"clastic": ~limestone & ~dolomite, "limestone": limestone, "dolomite": dolomite}


@dataclass(frozen=True)
class _CalibratedXuWhite(Model):
    """For clastics and for each carbonate: end members picked from the logs, then aspect ratios fitted to the Vs."""

    matched: bool

    family = "xu-white"

    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        fitted, complete = {}, samples.having(("VP", "RHOB"))
        for rock, rows in _rocks(samples).items():
            if (rows & complete).sum() >= _XU_WHITE_ROWS / 2:
                some = evenly(rows & complete, _XU_WHITE_ROWS)
                fitted[rock] = self._fit(rp.XuWhite(sand=_CLEAN_MINERALS[rock]), samples.where(some), measured[some])
        return fitted or None

    def _fit(self, model: rp.XuWhite, samples: Samples, vs: Floats) -> Parameters:
        rock, fluid = (samples["PHIT"], samples["VSH"]), _fluid(samples)
        picked = model.with_end_members(rp.Elastic(samples["VP"], vs, samples["RHOB"]), *rock, fluid=fluid)
        # Once Vp is matched, the minerals set the ratio. Until then, a picked clean mineral only hides the pore shape.
        model = (picked if self.matched else replace(model, clay=picked.clay)).with_fitted_aspects(
            vs, *rock, fluid=fluid
        )
        minerals = {"sand": model.sand._asdict(), "clay": model.clay._asdict()}
        return minerals | {"sand_aspect": model.sand_aspect, "clay_aspect": model.clay_aspect}

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        return _xu_white_by_rock(samples, parameters, matched=self.matched)

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        aspects = ", ".join(
            f"{each['sand_aspect']:.3f} and {each['clay_aspect']:.3f} in {rock}" for rock, each in parameters.items()
        )
        return {"equation": f"Xu-White, aspect ratios {aspects}{', scaled to match VP' * self.matched}", **parameters}


def _limits(samples: Samples) -> tuple[Curve, Curve]:
    return samples["VP"] / VP_VS_LIMITS[1], samples["VP"] / VP_VS_LIMITS[0]


def _spread(vs: Floats, samples: Samples) -> Floats:
    """As rock softens towards a suspension, Vp says less and less about its rigidity. This is 1 at a Vp/Vs of 2."""
    return np.asarray(np.clip(samples["VP"] / vs, 1.8, 4.0) - 1)


_CORRECTION = correction("ln(VS / Greenberg-Castagna)", _greenberg_castagna)
# The shear log is the smoother of the two, so the ratio depends on how Vp stands against its neighbours.
_ROCK = ("ln VP", "ln VP over 4 m", "VSH", "LIMESTONE")
_PAIR = ("VP", "RHOB", "NPHI")

_MODELS = [
    Published("mudrock", ("VP",), lambda s: rp.mudrock_vs(s["VP"]), "VS = 0.8621 VP - 1172.4"),
    Published("han", ("VP",), lambda s: rp.han_vs(s["VP"]), "VS = 0.7936 VP - 786.8"),
    Published("pickett", ("VP",), lambda s: rp.pickett_vs(s["VP"]), "VS = VP / 1.9"),
    Published("greenberg-castagna", ("VP",), lambda s: s.derived(_greenberg_castagna), "Greenberg-Castagna"),
    Published(
        "xu-white",
        ("PHIT", "VP"),
        partial(_xu_white_by_rock, fitted={}, matched=False),
        "Xu-White, aspect ratios 0.12 and 0.035",
    ),
    Published(
        "xu-white-vp",
        ("PHIT", "VP"),
        partial(_xu_white_by_rock, fitted={}, matched=True),
        "Xu-White, aspect ratios scaled to match VP",
    ),
    _CalibratedXuWhite("xu-white-calibrated", ("PHIT", "VP"), matched=False),
    _CalibratedXuWhite("xu-white-vp-calibrated", ("PHIT", "VP"), matched=True),
    *Grouped.variants(Regression("line-fitted", ("VP",), itself("VS"), ("VP",), only="BRINE")),
    Regression("greenberg-castagna-calibrated", ("VP",), _CORRECTION, _ROCK, held=True),
    Regression("correction-rhob", ("VP", "RHOB"), _CORRECTION, (*_ROCK, "RHOB"), held=True),
    *Grouped.variants(Regression("correction-rhob-nphi", _PAIR, _CORRECTION, (*_ROCK, "RHOB", "NPHI"), held=True)),
    Trees("trees-vp", ("VP",), _CORRECTION, ("VSH", *windowed("ln VP"))),
    Trees("trees-vp-rhob-nphi", _PAIR, _CORRECTION, ("VSH", *windowed("ln VP", "RHOB", "NPHI"))),
    Perceptron("perceptron", _PAIR, _CORRECTION, ("ln VP", "VSH", "RHOB", "NPHI")),
]

SHEAR = Target(
    "shear",
    "VS",
    "DTS",
    {model.name: model for model in _MODELS},
    uncalibrated={"greenberg-castagna": 0.12},
    limits=_limits,
    spread=_spread,
    watched=("DEPTH", "ln VP", "VSH", "RHOB", "NPHI"),
)
