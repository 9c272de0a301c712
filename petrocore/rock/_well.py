"""The rock along one well: its families, what it shares over long stretches, and its properties."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.flags import Flag
from petrocore.common.runs import sample_thickness
from petrocore.rock._inference import Evidence, Local, estimate, fit_local, weigh_logs
from petrocore.rock._mixture import Mixture, build_mixture
from petrocore.rock._priors import FAMILIES, LOCAL_DEVIATIONS, MINERALS, SUCCESSION_SHARES, SUCCESSIONS, Succession
from petrocore.rock._simulation import LOGS, readings_of

CURVES_READ = ("GR", "RHOB", "NPHI", "PEF", "DT", "RT")
"""In the order of the simulation's logs."""
Names = NDArray[np.object_]
Shares = Mapping[Succession, float]

_LEFT_OUT = Flag.CASING | Flag.BAD_HOLE | Flag.CORRECTION | Flag.BARITE
_LONGEST_STRETCH_M = 300.0
"""Shale compacts, and muds and tools change, so the local departures are fitted afresh this often."""
_FITTING_STEP_M = 1.0
_FITTING_PASSES = 3
_SHARED_ERROR_M = 2.0
"""Samples of one bed share its departure from the family, so those within this distance count as one."""
_UNEXPLAINED_DISTANCE = 25.0
"""Five standard deviations, squared, from the nearest rock of any family."""
_SHARED_POROSITY_ERROR = 0.02
"""What a whole well's porosity may be out by: a grain density 0.03 g/cm3 from the textbook's."""
_P90 = NormalDist().inv_cdf(0.9)
_ADDED = ("PHIT_LOW", "PHIT_HIGH", "LITHOLOGY", "LITHOLOGY_PROBABILITY", "UNEXPLAINED")
_FIELD_PASSES = 2
_WRONG_DESCRIPTION = 0.01
_NEAR_DESCRIPTION = 0.1
"""Cuttings lag and mix, so a description is strong evidence and not proof."""
_GRADE_INTO_ONE_ANOTHER = (
    {"sand", "shaly sand"}, {"shaly sand", "shale"}, {"shale", "marl"}, {"marl", "limestone"},
    {"limestone", "dolomite"},
)  # fmt: skip
_TEXTBOOK = Local(np.zeros(len(LOCAL_DEVIATIONS)), np.eye(len(LOCAL_DEVIATIONS)))


@dataclass(frozen=True)
class ModelledRock:
    """On the rows of the logs. All is missing at a depth that has no log but a resistivity."""

    logs: pd.DataFrame
    """MD; LITHOLOGY and its LITHOLOGY_PROBABILITY; PHIT with PHIT_LOW and PHIT_HIGH; PHIE, VSH and GRAIN_DENSITY;
    V_<MINERAL> as fractions of the rock; and UNEXPLAINED, 1 where no family gives logs like these."""
    probabilities: pd.DataFrame
    """A column for each family."""
    curves: list[str]
    """Those that it was told from."""


@dataclass(frozen=True)
class _Hole:
    """The depths that have something to tell a rock by."""

    depth: Floats
    readings: Floats
    described: Floats
    """By row and family: the logarithm of the chance that a geologist would describe it as this one was."""

    def stretches(self, edges: Floats) -> list[slice]:
        return [slice(*np.searchsorted(self.depth, ends)) for ends in pairwise(edges)]

    def thinned(self) -> "_Hole":
        _, rows = np.unique(self.depth // _FITTING_STEP_M, return_index=True)
        return _Hole(self.depth[rows], self.readings[rows], self.described[rows])


@dataclass(frozen=True)
class _Beds:
    evidence: list[Evidence]
    probability: Floats
    """By row, succession and family."""
    weights: list[Floats]
    """For each stretch, by row and Gaussian."""


def model_rock(
    logs: pd.DataFrame, described: Names | None = None, successions: Shares = SUCCESSION_SHARES
) -> ModelledRock:
    """Ask at each depth which rock would give all the logs that were read there.

    `logs` are as QC leaves them, with GR in API units and NPHI in limestone units. A missing or doubted log is left
    out. `described` names the family that a geologist saw at each depth, or holds None. `successions` says
    what is usual in the field, and comes from `fit_successions`.
    """
    mixture = _textbook_mixture()
    hole, told = _hole(logs, described)
    rock = pd.DataFrame(columns=[*mixture.properties, *_ADDED], index=logs.index[told], dtype=float)
    probability = np.empty((0, len(mixture.families)))
    if told.any():
        edges = _stretch_edges(hole)
        local = _fit_stretches(hole.thinned(), edges, successions)
        beds = _infer_beds(hole, edges, local, successions)
        probability = beds.probability.sum(axis=1)
        rock = _properties(beds, local).set_axis(rock.index)
    return ModelledRock(
        logs=logs[["MD"]].join(rock),
        probabilities=pd.DataFrame(probability, rock.index, mixture.families).reindex(logs.index),
        curves=[name for name, column in zip(CURVES_READ, hole.readings.T, strict=True) if np.isfinite(column).any()],
    )


def fit_successions(wells: Iterable[tuple[pd.DataFrame, Names | None]]) -> dict[Succession, float]:
    """How much of a field is clastic, carbonate, evaporite and volcanic, from its wells' logs and descriptions.

    Oil in limestone looks like sand to a density and a neutron log, so a short well alone may not know which it is.
    Each well has one vote, and the textbook has one.
    """
    holes = [hole.thinned() for hole, told in (_hole(*well) for well in wells) if told.any()]
    shares = dict(SUCCESSION_SHARES)
    for _ in range(_FIELD_PASSES):
        votes = [[SUCCESSION_SHARES[name] for name in SUCCESSIONS], *(_vote(hole, shares) for hole in holes)]
        shares = dict(zip(SUCCESSIONS, np.mean(votes, axis=0).tolist(), strict=True))
    return shares


def _vote(hole: _Hole, shares: Shares) -> list[float]:
    edges = _stretch_edges(hole)
    beds = _infer_beds(hole, edges, _fit_stretches(hole, edges, shares), shares)
    return list(beds.probability.sum(axis=2).mean(axis=0))


@cache
def _textbook_mixture() -> Mixture:
    return build_mixture(FAMILIES, MINERALS)


def _hole(logs: pd.DataFrame, described: Names | None) -> tuple[_Hole, Mask]:
    """With the rows of the logs that it holds."""
    readings = _readings(logs)
    told = _can_be_told(readings)
    log_chance = np.zeros((len(logs), len(FAMILIES)))
    if described is not None:
        for name in FAMILIES:
            log_chance[described == name] = np.log([_chance_of_description(name, family) for family in FAMILIES])
    return _Hole(logs["MD"].to_numpy()[told], readings[told], log_chance[told]), told


def _chance_of_description(described: str, family: str) -> float:
    """Against that of a right one."""
    if described == family:
        return 1.0
    return _NEAR_DESCRIPTION if {described, family} in _GRADE_INTO_ONE_ANOTHER else _WRONG_DESCRIPTION


def _readings(logs: pd.DataFrame) -> Floats:
    curves = logs.reindex(columns=list(CURVES_READ)).to_numpy(float, na_value=np.nan, copy=True)
    flags = logs.reindex(columns=[f"{name}_FLAG" for name in CURVES_READ]).fillna(0).to_numpy(np.int64)
    curves[flags & int(_LEFT_OUT) > 0] = np.nan
    return readings_of(*curves.T)


def _can_be_told(readings: Floats) -> Mask:
    """Resistivity alone says more of the water than of the rock."""
    return np.asarray(np.isfinite(np.delete(readings, LOGS.index("resistivity"), axis=1)).any(axis=1))


def _stretch_edges(hole: _Hole) -> Floats:
    count = int(np.ptp(hole.depth) // _LONGEST_STRETCH_M) + 1
    return np.append(np.linspace(hole.depth[0], hole.depth[-1], count + 1)[:-1], np.inf)


def _fit_stretches(hole: _Hole, edges: Floats, shares: Shares) -> list[Local]:
    """In turn: the beds given the local departures, and the departures given the beds."""
    stretches = hole.stretches(edges)
    thickness = sample_thickness(hole.depth)
    local = [_TEXTBOOK] * len(stretches)
    for _ in range(_FITTING_PASSES):
        beds = _infer_beds(hole, edges, local, shares)
        local = [
            fit_local(_textbook_mixture(), hole.readings[rows], weights, thickness[rows], current, _TEXTBOOK)
            for rows, weights, current in zip(stretches, beds.weights, local, strict=True)
        ]
    return local


def _infer_beds(hole: _Hole, edges: Floats, local: list[Local], shares: Shares) -> _Beds:
    from petrocore.rock._beds import smooth_along_depth  # numba takes a second to import

    mixture = _textbook_mixture()
    stretches = hole.stretches(edges)
    evidence = [weigh_logs(mixture, hole.readings[rows], own) for rows, own in zip(stretches, local, strict=True)]
    independence = np.minimum(sample_thickness(hole.depth) / _SHARED_ERROR_M, 1)
    from_logs = np.concatenate([stretch.log_likelihood for stretch in evidence])
    log_likelihood = (from_logs + hole.described) * independence[:, None]
    likelihood = np.exp(log_likelihood - log_likelihood.max(axis=1, keepdims=True))

    abundance = np.array([[family.abundance[name] for family in FAMILIES.values()] for name in SUCCESSIONS])
    abundance /= abundance.sum(axis=1, keepdims=True)
    probability = smooth_along_depth(
        hole.depth, likelihood, abundance, np.array([shares[name] for name in SUCCESSIONS])
    )
    of_gaussians_family = probability.sum(axis=1)[:, mixture.family]
    weights = [own.within_family * of_gaussians_family[rows] for rows, own in zip(stretches, evidence, strict=True)]
    return _Beds(evidence, probability, weights)


def _properties(beds: _Beds, local: list[Local]) -> pd.DataFrame:
    mixture = _textbook_mixture()
    stretches = [estimate(mixture, *stretch) for stretch in zip(beds.evidence, beds.weights, local, strict=True)]
    means, porosity_deviation, distance = (np.concatenate(parts) for parts in zip(*stretches, strict=True))
    rock = pd.DataFrame(means[:, len(LOGS) :], columns=mixture.properties)

    # A straight line through a Gaussian can pass zero. Take away what it should not give, and keep the rock whole.
    rock["PHIT"] = rock["PHIT"].clip(0, 1)
    rock["PHIE"] = rock["PHIE"].clip(0, rock["PHIT"])
    rock["VSH"] = rock["VSH"].clip(0, 1)
    volumes = rock.filter(like="V_").clip(lower=0)
    rock[volumes.columns] = volumes.mul((1 - rock["PHIT"]) / volumes.sum(axis=1), axis=0)

    half_width = _P90 * np.hypot(porosity_deviation, _SHARED_POROSITY_ERROR)
    probability = beds.probability.sum(axis=1)
    return rock.assign(
        PHIT_LOW=(rock["PHIT"] - half_width).clip(lower=0),
        PHIT_HIGH=(rock["PHIT"] + half_width).clip(upper=1),
        LITHOLOGY=np.array(mixture.families, object)[probability.argmax(axis=1)],
        LITHOLOGY_PROBABILITY=probability.max(axis=1).clip(0, 1),
        UNEXPLAINED=(distance > _UNEXPLAINED_DISTANCE).astype(float),
    )
