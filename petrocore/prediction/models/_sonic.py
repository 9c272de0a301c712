"""Every way of predicting compressional velocity (m/s) and density (g/cm3)."""

from typing import Any

import numpy as np

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve
from petrocore.prediction.models._base import Model, Published, Response, Target, itself, logarithm
from petrocore.prediction.models._perceptron import Perceptron
from petrocore.prediction.models._regression import Grouped, Regression, overall_and_grouped
from petrocore.prediction.models._samples import Samples, running_mean_name, with_running_means
from petrocore.prediction.models._trees import Trees

Curves = tuple[str, ...]
Models = list[Model[Any]]

_VP_LIMITS_M_S = (1450.0, 7800.0)
"""From water to a little over tight dolomite."""
_DENSITY_LIMITS_G_CM3 = (1.2, 3.1)
"""From coal to a little over anhydrite."""
_LEAST_SLOWNESS_US_FT = 1.0
"""A fitted line may pass through zero, where it has no velocity."""

_SLOWNESS = Response(
    "DT",
    from_log=lambda vp, _: rp.SLOWNESS_BY_VELOCITY / vp,
    to_log=lambda slowness, _: rp.SLOWNESS_BY_VELOCITY / np.maximum(slowness, _LEAST_SLOWNESS_US_FT),
)
_LN_SLOWNESS = Response(
    "ln DT",
    from_log=lambda vp, _: np.log(rp.SLOWNESS_BY_VELOCITY / vp),
    to_log=lambda fitted, _: rp.SLOWNESS_BY_VELOCITY / np.exp(fitted),
)
_LN_VP = logarithm("VP")
_LN_DENSITY = logarithm("RHOB")

# The term that stands for a curve. Resistivity spans decades, so a linear fit takes it as Archie's porosity would. An
# index that passes through zero has no logarithm, so a power law takes the gamma ray and the neutron as they are.
_LINEAR_TERMS = {"RT": "1/sqrt(RT)", "RXO": "ln RXO"}
_POWER_TERMS = {name: f"ln {name}" for name in ("DEPTH", "RT", "RXO", "RHOB", "VP")}
_LEARNED_TERMS = {"RT": "ln RT", "VP": "ln VP"}


def _name(method: str, curves: Curves) -> str:
    return "-".join([method, *curves]).lower()


def _terms(curves: Curves, forms: dict[str, str]) -> Curves:
    return tuple(forms.get(curve, curve) for curve in curves)


def _regressions(linear: Response, power: Response, *, overall: list[Curves], grouped: list[Curves]) -> Models:
    """A linear and a power law on depth and each set of curves. The `grouped` sets get a law per facies and zone."""
    models: Models = []
    for curves in (*overall, *grouped):
        with_depth = ("DEPTH", *curves)
        line = Regression(_name("linear", curves), curves, linear, _terms(with_depth, _LINEAR_TERMS), held=True)
        law = Regression(_name("power", curves), curves, power, _terms(with_depth, _POWER_TERMS), held=True)
        models.append(line)
        models += overall_and_grouped(law) if curves in grouped else [law]
    return models


def _learned(response: Response, curve_sets: list[Curves]) -> Models:
    """On each set of curves: a power law that also sees their running means, and trees that start from it. On the
    last and richest: trees by themselves too, and a perceptron."""
    models: Models = []
    for curves in curve_sets:
        columns = _terms(curves, _LEARNED_TERMS)
        smoothed = [running_mean_name(column, 1) for column in (*columns, "WASHOUT")]
        trend = Regression(_name("smoothed", curves), curves, response, ("DEPTH", *columns, *smoothed), held=True)
        models.append(Grouped(f"{trend.name}-by-facies", curves, trend, "FACIES"))
        models.append(Trees(_name("trees", curves), curves, response, _learned_inputs(curves), trend))
    richest = curve_sets[-1]
    models.append(Trees("plain-trees", richest, response, _learned_inputs(richest)))
    models.append(Perceptron("perceptron", richest, response, _learned_inputs(richest)))
    return models


def _learned_inputs(curves: Curves) -> Curves:
    return ("DEPTH", *with_running_means(*_terms(curves, _LEARNED_TERMS), "WASHOUT"))


def _from_porosity(tool: str, curve: str, porosity: str) -> Models:
    """Wyllie's and Raymer's relations on one tool's porosity, as published and fitted."""

    def wyllie(logs: Samples) -> Curve:
        return rp.wyllie_velocity(logs[porosity], matrix_slowness=logs["MATRIX_SLOWNESS"])

    def raymer(logs: Samples) -> Curve:
        return rp.raymer_velocity(logs[porosity], matrix_slowness=logs["MATRIX_SLOWNESS"])

    solid = f"(1 - {porosity})^2"
    return [
        Published(f"wyllie-{tool}", (curve,), wyllie, f"DT = (1 - {porosity}) DT_matrix + 189 {porosity}"),
        Published(f"raymer-{tool}", (curve,), raymer, f"1/DT = {solid} / DT_matrix + {porosity} / 189"),
        *overall_and_grouped(Regression(f"wyllie-{tool}-fitted", (curve,), _SLOWNESS, (porosity,))),
        *overall_and_grouped(
            Regression(f"raymer-{tool}-fitted", (curve,), itself("VP"), (solid, porosity), intercept=False)
        ),
    ]


_SONIC_MODELS: Models = [
    *_from_porosity("density", "RHOB", "PHID"),
    *_from_porosity("neutron", "NPHI", "PHIN"),
    Published(
        "faust", ("RT",), lambda logs: rp.faust_velocity(logs["DEPTH"], logs["RT"]), "V = 1948 (DEPTH RT)^(1/6), in ft"
    ),
    *overall_and_grouped(Regression("faust-fitted", ("RT",), _LN_VP, ("ln(DEPTH RT), in ft",))),
    Published("smith", ("RT",), lambda logs: rp.smith_velocity(logs["RT"]), "DT = 91 RT^-0.15"),
    *overall_and_grouped(Regression("smith-fitted", ("RT",), _LN_SLOWNESS, ("ln RT",))),
    Published("gardner", ("RHOB",), lambda logs: rp.gardner_velocity(logs["RHOB"]), "V = (RHOB / 0.23)^4, in ft/s"),
    *overall_and_grouped(Regression("gardner-fitted", ("RHOB",), _LN_VP, ("ln RHOB",))),
    *_regressions(
        _SLOWNESS,
        _LN_VP,
        overall=[
            ("RT",),
            ("RHOB",),
            ("GR", "RHOB"),
            ("GR", "NPHI"),
            ("GR", "RHOB", "NPHI"),
            ("GR", "RT", "NPHI"),
            ("GR", "RT", "RXO", "RHOB"),
        ],
        grouped=[("GR", "RT"), ("GR", "RT", "RHOB"), ("GR", "RT", "RHOB", "NPHI")],
    ),
    *_learned(_LN_VP, [("GR", "RT"), ("GR", "RT", "RHOB"), ("GR", "RT", "RHOB", "NPHI")]),
]

SONIC = Target(
    name="sonic",
    column="VP",
    curve="DT",
    models={model.name: model for model in _SONIC_MODELS},
    uncalibrated={"raymer-neutron": 0.25, "raymer-density": 0.25, "faust": 0.3},
    limits=lambda _: _VP_LIMITS_M_S,
    watched=("DEPTH", "GR", "ln RT", "RHOB", "NPHI"),
)

_DENSITY_MODELS: Models = [
    Published("gardner", ("VP",), lambda logs: rp.gardner_density(logs["VP"]), "RHOB = 0.23 V^0.25, in ft/s"),
    *overall_and_grouped(Regression("gardner-fitted", ("VP",), _LN_DENSITY, ("ln VP",))),
    *_regressions(
        itself("RHOB"),
        _LN_DENSITY,
        overall=[("RT",), ("VP",), ("GR", "RT", "NPHI")],
        grouped=[("GR", "RT"), ("GR", "VP"), ("GR", "RT", "VP", "NPHI")],
    ),
    *_learned(_LN_DENSITY, [("GR", "RT"), ("GR", "RT", "VP")]),
]

DENSITY = Target(
    name="density",
    column="RHO",
    curve="RHOB",
    models={model.name: model for model in _DENSITY_MODELS},
    uncalibrated={"gardner": 0.08},
    limits=lambda _: _DENSITY_LIMITS_G_CM3,
    watched=("DEPTH", "GR", "ln RT", "ln VP", "NPHI"),
)
