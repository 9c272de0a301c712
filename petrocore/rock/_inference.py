"""From the logs of a stretch of hole to the likelihood of each family, and to the properties of its rock."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.runs import Indices
from petrocore.rock._mixture import Mixture, View, view_of
from petrocore.rock._simulation import LOGS

_DEGREES_OF_FREEDOM = 5.0
"""Of Student's t. Its heavy tails keep one wild log from deciding."""
_INDEPENDENT_M = 5.0
_MOST_INDEPENDENT = 8.0
"""A family's misfits count once in every 5 m, and never as more than 8 in all: the rest is its own, shared, error."""


@dataclass(frozen=True)
class Local:
    """A stretch's departures from the textbook, in standard deviations."""

    mean: Floats
    covariance: Floats


@dataclass(frozen=True)
class Group:
    """The rows that have the same logs."""

    rows: Indices
    view: View
    misfit: Floats
    """In standard deviations, by row, Gaussian and log."""
    distance: Floats
    """The sum of their squares."""


@dataclass(frozen=True)
class Evidence:
    groups: list[Group]
    log_likelihood: Floats
    """By row and family, up to a constant in each row."""
    within_family: Floats
    """By row, the probability of each Gaussian if its family is the right one."""


def weigh_logs(mixture: Mixture, readings: Floats, local: Local) -> Evidence:
    groups = list(_groups(mixture, readings, local))
    log_density = np.tile(mixture.log_weight, (len(readings), 1))
    for group in groups:
        count = group.misfit.shape[2]
        shape = (_DEGREES_OF_FREEDOM + count) / 2
        log_density[group.rows] -= group.view.log_determinant + shape * np.log1p(group.distance / _DEGREES_OF_FREEDOM)
    density = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    by_family = density @ np.eye(len(mixture.families))[mixture.family] + 1e-300
    return Evidence(groups, np.log(by_family), density / by_family[:, mixture.family])


def _groups(mixture: Mixture, readings: Floats, local: Local) -> Iterator[Group]:
    logged = np.isfinite(readings)
    pattern = logged @ 2 ** np.arange(len(LOGS))
    for code in np.unique(pattern[pattern > 0]):
        rows = np.flatnonzero(pattern == code)
        view = view_of(mixture, logged[rows[0]], local.covariance)
        expected = view.mean + view.per_local @ local.mean
        gaussians, count = expected.shape
        whitened = readings[rows][:, logged[rows[0]]] @ view.whitening.reshape(-1, count).T
        misfit = whitened.reshape(-1, gaussians, count) - np.einsum("gij,gj->gi", view.whitening, expected)
        yield Group(rows, view, misfit, np.einsum("rgi,rgi->rg", misfit, misfit))


def fit_local(
    mixture: Mixture, readings: Floats, weights: Floats, thickness: Floats, current: Local, prior: Local
) -> Local:
    """Generalised least squares on the misfits, shrunk towards the prior. ``weights`` are by row and Gaussian."""
    metres = weights * thickness[:, None]
    family_metres = np.bincount(mixture.family, metres.sum(axis=0))
    independent_per_metre = 1 / (_INDEPENDENT_M + family_metres / _MOST_INDEPENDENT)
    counts = metres * independent_per_metre[mixture.family]

    precision = np.linalg.inv(prior.covariance)
    pull = precision @ (prior.mean - current.mean)
    for group in _groups(mixture, readings, Local(current.mean, np.zeros_like(current.covariance))):
        robust = (_DEGREES_OF_FREEDOM + group.misfit.shape[2]) / (_DEGREES_OF_FREEDOM + group.distance)
        count = counts[group.rows] * robust
        sensitivity = group.view.whitening @ group.view.per_local
        precision = precision + np.einsum("g,gik,gil->kl", count.sum(axis=0), sensitivity, sensitivity, optimize=True)
        pull = pull + np.einsum("gik,gi->k", sensitivity, np.einsum("rg,rgi->gi", count, group.misfit))
    covariance = np.linalg.inv(precision)
    return Local(current.mean + covariance @ pull, covariance)


def estimate(mixture: Mixture, evidence: Evidence, weights: Floats, local: Local) -> tuple[Floats, Floats, Floats]:
    """By row: the mean of every log and property; the deviation of PHIT; the least distance. NaN without a log."""
    rows = len(weights)
    means = np.full((rows, mixture.mean.shape[1]), np.nan)
    deviation = np.full(rows, np.nan)
    distance = np.full(rows, np.nan)
    centre = mixture.mean + mixture.per_local @ local.mean
    porosity = len(LOGS) + mixture.properties.index("PHIT")
    for group in evidence.groups:
        weight = weights[group.rows]
        weighted_misfit = (weight[:, :, None] * group.misfit).reshape(len(group.rows), -1)
        gain = group.view.gain.swapaxes(1, 2).reshape(weighted_misfit.shape[1], -1)
        means[group.rows] = weight @ centre + weighted_misfit @ gain
        by_gaussian = centre[:, porosity] + np.einsum("rgi,gi->rg", group.misfit, group.view.gain[:, porosity])
        between = (by_gaussian - means[group.rows, porosity][:, None]) ** 2
        deviation[group.rows] = np.sqrt((weight * (between + group.view.remaining_variance[:, porosity])).sum(axis=1))
        distance[group.rows] = group.distance.min(axis=1)
    return means, deviation, distance
