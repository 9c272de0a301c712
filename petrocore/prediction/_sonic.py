"""Every way of predicting compressional velocity (m/s) and density (g/cm3)."""

from functools import partial

import numpy as np

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve
from petrocore.prediction._inputs import windowed
from petrocore.prediction._learned import Perceptron, Trees
from petrocore.prediction._models import Grouped, Model, Published, Response, Target, itself, logarithm
from petrocore.prediction._regression import Regression
from petrocore.prediction._samples import Samples

VP_LIMITS = (1450.0, 7800.0)
DENSITY_LIMITS = (1.2, 3.1)

_SLOWNESS = Response("DT", lambda vp, _: 304_800 / vp, lambda slowness, _: 304_800 / np.maximum(slowness, 1.0))
_LN_SLOWNESS = Response("ln DT", lambda vp, _: np.log(304_800 / vp), lambda fitted, _: 304_800 / np.exp(fitted))
_LN_VP, _LN_DENSITY = logarithm("VP"), logarithm("RHOB")

# Resistivity spans decades, so a linear fit takes it as Archie's porosity would. An index that passes through zero
# has no logarithm, so a power law takes the gamma ray and the neutron as they are.
_LINEAR = {"RT": "1/sqrt(RT)", "RXO": "ln RXO"}
_POWER = {name: f"ln {name}" for name in ("DEPTH", "RT", "RXO", "RHOB", "VP")}


def _name(method: str, curves: tuple[str, ...]) -> str:
    return "-".join([method, *curves]).lower()


def _regressions(linear: Response, power: Response, sets: list[tuple[str, ...]], grouped: int) -> list[Model]:
    """A linear and a power law on depth and each set of curves; for the last sets, per facies and zone too."""
    models: list[Model] = []
    for place, curves in enumerate(sets):
        line, law = (
            Regression(_name(method, curves), curves, response, terms, held=True)
            for method, response, forms in (("linear", linear, _LINEAR), ("power", power, _POWER))
            for terms in [tuple(forms.get(name, name) for name in ("DEPTH", *curves))]
        )
        models += [line, *(Grouped.variants(law) if place >= len(sets) - grouped else [law])]
    return models


def _learned(response: Response, sets: list[tuple[str, ...]]) -> list[Model]:
    """On each set of curves: a power law that also sees their running means, and trees that start from it. On the
    last: trees by themselves too, and a perceptron."""
    models: list[Model] = []
    for curves in sets:
        columns = [{"RT": "ln RT", "VP": "ln VP"}.get(name, name) for name in curves]
        terms = ("DEPTH", *columns, *(f"{name} over 1 m" for name in (*columns, "WASHOUT")))
        trend = Regression(_name("smoothed", curves), curves, response, terms, held=True)
        inputs = ("DEPTH", *windowed(*columns, "WASHOUT"))
        models += [
            Grouped(f"{trend.name}-by-facies", curves, trend, "FACIES"),
            Trees(_name("trees", curves), curves, response, inputs, trend),
        ]
    return [*models, Trees("plain-trees", curves, response, inputs), Perceptron("perceptron", curves, response, inputs)]


def _from_porosity(source: str, curve: str, porosity: str) -> list[Model]:
    def forward(transform: partial[Curve], samples: Samples) -> Curve:
        return transform(samples[porosity], matrix_slowness=samples["MATRIX_SLOWNESS"])

    wyllie, raymer = (partial(forward, partial(each)) for each in (rp.wyllie_velocity, rp.raymer_velocity))
    solid = f"(1 - {porosity})^2"
    return [
        Published(f"wyllie-{source}", (curve,), wyllie, f"DT = (1 - {porosity}) DT_matrix + 189 {porosity}"),
        Published(f"raymer-{source}", (curve,), raymer, f"1/DT = {solid} / DT_matrix + {porosity} / 189"),
        *Grouped.variants(Regression(f"wyllie-{source}-fitted", (curve,), _SLOWNESS, (porosity,))),
        *Grouped.variants(Regression(f"raymer-{source}-fitted", (curve,), itself("VP"), (solid, porosity), False)),
    ]


_SONIC_MODELS = [
    *_from_porosity("density", "RHOB", "PHID"),
    *_from_porosity("neutron", "NPHI", "PHIN"),
    Published("faust", ("RT",), lambda s: rp.faust_velocity(s["DEPTH"], s["RT"]), "V = 1948 (DEPTH RT)^(1/6), in ft"),
    *Grouped.variants(Regression("faust-fitted", ("RT",), _LN_VP, ("ln(DEPTH RT), in ft",))),
    Published("smith", ("RT",), lambda s: rp.smith_velocity(s["RT"]), "DT = 91 RT^-0.15"),
    *Grouped.variants(Regression("smith-fitted", ("RT",), _LN_SLOWNESS, ("ln RT",))),
    Published("gardner", ("RHOB",), lambda s: rp.gardner_velocity(s["RHOB"]), "V = (RHOB / 0.23)^4, in ft/s"),
    *Grouped.variants(Regression("gardner-fitted", ("RHOB",), _LN_VP, ("ln RHOB",))),
    *_regressions(
        _SLOWNESS,
        _LN_VP,
        [
            ("RT",), ("RHOB",), ("GR", "RHOB"), ("GR", "NPHI"), ("GR", "RHOB", "NPHI"), ("GR", "RT", "NPHI"),
            ("GR", "RT", "RXO", "RHOB"), ("GR", "RT"), ("GR", "RT", "RHOB"), ("GR", "RT", "RHOB", "NPHI"),
        ],
        grouped=3,
    ),
    *_learned(_LN_VP, [("GR", "RT"), ("GR", "RT", "RHOB"), ("GR", "RT", "RHOB", "NPHI")]),
]  # fmt: skip

SONIC = Target(
    "sonic",
    "VP",
    "DT",
    {model.name: model for model in _SONIC_MODELS},
    uncalibrated={"raymer-neutron": 0.25, "raymer-density": 0.25, "faust": 0.3},
    limits=lambda _: VP_LIMITS,
    watched=("DEPTH", "GR", "ln RT", "RHOB", "NPHI"),
)

_DENSITY_MODELS = [
    Published("gardner", ("VP",), lambda s: rp.gardner_density(s["VP"]), "RHOB = 0.23 V^0.25, in ft/s"),
    *Grouped.variants(Regression("gardner-fitted", ("VP",), _LN_DENSITY, ("ln VP",))),
    *_regressions(
        itself("RHOB"),
        _LN_DENSITY,
        [("RT",), ("VP",), ("GR", "RT", "NPHI"), ("GR", "RT"), ("GR", "VP"), ("GR", "RT", "VP", "NPHI")],
        grouped=3,
    ),
    *_learned(_LN_DENSITY, [("GR", "RT"), ("GR", "RT", "VP")]),
]

DENSITY = Target(
    "density",
    "RHO",
    "RHOB",
    {model.name: model for model in _DENSITY_MODELS},
    uncalibrated={"gardner": 0.08},
    limits=lambda _: DENSITY_LIMITS,
    watched=("DEPTH", "GR", "ln RT", "ln VP", "NPHI"),
)
