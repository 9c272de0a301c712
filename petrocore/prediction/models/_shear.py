"""Every way of predicting shear velocity (m/s)."""

from functools import partial
from typing import Any

import numpy as np

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve, Floats
from petrocore.prediction.models._base import Model, Published, Target, correction, itself
from petrocore.prediction.models._perceptron import Perceptron
from petrocore.prediction.models._regression import Regression, overall_and_grouped
from petrocore.prediction.models._samples import Samples, with_running_means
from petrocore.prediction.models._shear_physics import CalibratedXuWhite, greenberg_castagna, xu_white
from petrocore.prediction.models._trees import Trees

_LOWEST_VP_VS = 1.4
"""A little under that of quartz, or of a gas sand."""
_HIGHEST_VP_VS = 8.0
"""That of mud near the sea bed."""
_SOFTENING_VP_VS = (1.8, 4.0)
"""The ratios between which the band widens."""


def _limits(samples: Samples) -> tuple[Curve, Curve]:
    return samples["VP"] / _HIGHEST_VP_VS, samples["VP"] / _LOWEST_VP_VS


def _spread(vs: Floats, samples: Samples) -> Floats:
    """As rock softens towards a suspension, Vp says less and less about its rigidity. This is 1 at a Vp/Vs of 2."""
    return np.asarray(np.clip(samples["VP"] / vs, *_SOFTENING_VP_VS) - 1)


_CORRECTION = correction("ln(VS / Greenberg-Castagna)", greenberg_castagna)
# The shear log is the smoother of the two, so the ratio depends on how Vp stands against its neighbours.
_ROCK_TERMS = ("ln VP", "ln VP over 4 m", "VSH", "LIMESTONE")
_VP_RHOB_NPHI = ("VP", "RHOB", "NPHI")

_MODELS: list[Model[Any]] = [
    Published("mudrock", ("VP",), lambda logs: rp.mudrock_vs(logs["VP"]), "VS = 0.8621 VP - 1172.4"),
    Published("han", ("VP",), lambda logs: rp.han_vs(logs["VP"]), "VS = 0.7936 VP - 786.8"),
    Published("pickett", ("VP",), lambda logs: rp.pickett_vs(logs["VP"]), "VS = VP / 1.9"),
    Published("greenberg-castagna", ("VP",), lambda logs: logs.derived(greenberg_castagna), "Greenberg-Castagna"),
    Published(
        "xu-white",
        ("PHIT", "VP"),
        partial(xu_white, fitted={}, match_vp=False),
        "Xu-White, aspect ratios 0.12 and 0.035",
    ),
    Published(
        "xu-white-vp",
        ("PHIT", "VP"),
        partial(xu_white, fitted={}, match_vp=True),
        "Xu-White, aspect ratios scaled to match VP",
    ),
    CalibratedXuWhite("xu-white-calibrated", ("PHIT", "VP"), match_vp=False),
    CalibratedXuWhite("xu-white-vp-calibrated", ("PHIT", "VP"), match_vp=True),
    *overall_and_grouped(Regression("line-fitted", ("VP",), itself("VS"), ("VP",), only="BRINE")),
    Regression("greenberg-castagna-calibrated", ("VP",), _CORRECTION, _ROCK_TERMS, held=True),
    Regression("correction-rhob", ("VP", "RHOB"), _CORRECTION, (*_ROCK_TERMS, "RHOB"), held=True),
    *overall_and_grouped(
        Regression("correction-rhob-nphi", _VP_RHOB_NPHI, _CORRECTION, (*_ROCK_TERMS, "RHOB", "NPHI"), held=True)
    ),
    Trees("trees-vp", ("VP",), _CORRECTION, ("VSH", *with_running_means("ln VP"))),
    Trees("trees-vp-rhob-nphi", _VP_RHOB_NPHI, _CORRECTION, ("VSH", *with_running_means("ln VP", "RHOB", "NPHI"))),
    Perceptron("perceptron", _VP_RHOB_NPHI, _CORRECTION, ("ln VP", "VSH", "RHOB", "NPHI")),
]

SHEAR = Target(
    name="shear",
    column="VS",
    curve="DTS",
    models={model.name: model for model in _MODELS},
    uncalibrated={"greenberg-castagna": 0.12},
    limits=_limits,
    spread=_spread,
    watched=("DEPTH", "ln VP", "VSH", "RHOB", "NPHI"),
)
