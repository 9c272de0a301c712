"""Every family as a few Gaussians over logs and properties together.

For whichever logs a depth has, the likelihood of each Gaussian and the mean and spread of the properties are then
closed forms, so no depth needs a solver.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices
from petrocore.rock._priors import Family, Mineral
from petrocore.rock._simulation import GAS, OIL, WATER, Draws, draw_rocks, property_names

_DRAWS = 6000
_SEED = 0
_WIDEST_PIECE = {"PHIT": 0.1, "VSH": 0.3}
"""Over a range this narrow the responses are nearly straight, so one Gaussian describes it."""


@dataclass(frozen=True)
class Mixture:
    """The first axis of each array runs over the Gaussians. Each is given the local departures from the textbook."""

    families: list[str]
    properties: list[str]
    family: Indices
    log_weight: Floats
    """Within its family."""
    mean: Floats
    """Of the logs, then the properties."""
    per_local: Floats
    """How the mean moves for one standard deviation of each local departure."""
    covariance: Floats


def build_mixture(families: Mapping[str, Family], minerals: Mapping[str, Mineral]) -> Mixture:
    names = property_names(minerals)
    gaussians = []
    for place, family in enumerate(families.values()):
        # A seed of its own, so that changing one family leaves the others as they were.
        random = np.random.default_rng([_SEED, place])
        for share, draws in _states(family, minerals, random):
            for rows in _pieces(draws, names):
                gaussians.append((place, np.log(share * rows.mean()), *_fit_gaussian(draws, rows)))
    return Mixture(list(families), names, *(np.array(column) for column in zip(*gaussians, strict=True)))


def _states(
    family: Family, minerals: Mapping[str, Mineral], random: np.random.Generator
) -> Iterator[tuple[float, Draws]]:
    """Each fluid, in ordinary and in radioactive rock, with its share of the family."""
    for fluid in (WATER, OIL, GAS) if family.reservoir else (WATER,):
        fluid_share = fluid.share if family.reservoir else 1.0
        yield fluid_share * (1 - family.hot_share), draw_rocks(family, minerals, fluid, False, _DRAWS, random)
        if family.hot_share:
            yield fluid_share * family.hot_share, draw_rocks(family, minerals, fluid, True, _DRAWS, random)


def _pieces(draws: Draws, names: list[str]) -> Iterator[Mask]:
    """Split the draws by porosity, and each part by shale volume, into equal numbers."""

    def split(rows: Mask, name: str) -> list[Mask]:
        values = draws.properties[:, names.index(name)]
        low, high = np.percentile(values[rows], [2, 98])
        count = int((high - low) // _WIDEST_PIECE[name]) + 1
        piece = np.searchsorted(np.quantile(values[rows], np.arange(1, count) / count), values)
        return [rows & (piece == number) for number in range(count)]

    for by_porosity in split(np.ones(len(draws.logs), bool), "PHIT"):
        yield from split(by_porosity, "VSH")


def _fit_gaussian(draws: Draws, rows: Mask) -> tuple[Floats, Floats, Floats]:
    outcomes = np.column_stack([draws.logs, draws.properties])[rows]
    causes = np.column_stack([np.ones(rows.sum()), draws.local[rows]])
    coefficients = np.linalg.lstsq(causes, outcomes, rcond=None)[0]
    return coefficients[0], coefficients[1:].T, np.cov((outcomes - causes @ coefficients).T)


@dataclass(frozen=True)
class View:
    """The mixture as a depth sees it that has only some of the logs."""

    whitening: Floats
    """Turns the logs' departures from a Gaussian's mean into independent standard deviations."""
    log_determinant: Floats
    mean: Floats
    per_local: Floats
    gain: Floats
    """How far every log and property moves for each of those deviations."""
    remaining_variance: Floats


def view_of(mixture: Mixture, logged: Mask, local_covariance: Floats) -> View:
    """``local_covariance`` is what remains unknown of the local departures, which widens every Gaussian."""
    seen = np.flatnonzero(logged)
    covariance = mixture.covariance + mixture.per_local @ local_covariance @ mixture.per_local.swapaxes(1, 2)
    factor = np.linalg.cholesky(covariance[:, seen][:, :, seen])
    whitening = np.linalg.inv(factor)
    gain = covariance[:, :, seen] @ whitening.swapaxes(1, 2)
    return View(
        whitening=whitening,
        log_determinant=np.log(np.diagonal(factor, axis1=1, axis2=2)).sum(axis=1),
        mean=mixture.mean[:, seen],
        per_local=mixture.per_local[:, seen],
        gain=gain,
        remaining_variance=np.diagonal(covariance, axis1=1, axis2=2) - (gain**2).sum(axis=2),
    )
