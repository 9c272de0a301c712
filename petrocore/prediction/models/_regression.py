"""Robust linear regression, which also fits the classic transforms: each is a straight line in the right terms."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.prediction.models._base import Model, Response
from petrocore.prediction.models._fits import GroupedFit, RegressionFit
from petrocore.prediction.models._samples import Samples

_ROWS_PER_TERM = 10
"""The usual rule of thumb against overfitting."""
_FEWEST_ROWS_IN_GROUP = 150
"""A facies or zone with fewer takes the overall line."""
_REWEIGHTINGS = 4
_HUBER_LIMIT = 2.0
"""Residuals beyond this many times their median size count less: Huber's usual 1.345 standard deviations."""
_RIDGE = 1e-9
"""Keeps the normal equations solvable where two terms are the same."""
_HIGHEST_AUTOCORRELATION = 0.999


@dataclass(frozen=True)
class Regression(Model[RegressionFit]):
    """response = constant + the sum of coefficient x term, with the loss of Huber (1964)."""

    response: Response
    terms: tuple[str, ...]
    intercept: bool = True
    held: bool = False
    """Whether a term beyond its training range is held at the end of it, so that nothing is extrapolated."""
    only: str | None = None
    """A column that marks the rows to fit to."""

    family = "regression"
    kind = "regression"

    def fit(self, samples: Samples, measured: Floats) -> RegressionFit | None:
        response = self.response.from_log(measured, samples)
        rows = np.isfinite(response)
        if self.only:
            rows &= samples[self.only]
        if rows.sum() < _ROWS_PER_TERM * (len(self.terms) + 1):
            return None
        values = samples.matrix(self.terms)[rows]
        low, high = values.min(axis=0), values.max(axis=0)
        varies = high > low
        if not varies.any():
            return None
        # A term that never varies here, such as carbonate in a clastic field, gets no coefficient.
        used = np.r_[True, varies] if self.intercept else varies
        line = _huber_fit(self._design(values)[:, used], response[rows])
        coefficients = np.zeros(len(used))
        coefficients[used] = line.coefficients
        errors = np.zeros(len(used))
        errors[used] = line.standard_errors
        return RegressionFit(
            coefficients=coefficients.tolist(),
            errors=errors.tolist(),
            low=low.tolist(),
            high=high.tolist(),
            f=line.f,
            freedom=line.freedom,
        )

    def predict(self, parameters: RegressionFit, samples: Samples) -> Floats:
        values = samples.matrix(self.terms)
        if self.held:
            values = np.clip(values, parameters["low"], parameters["high"])
        return self.response.to_log(self._design(values) @ parameters["coefficients"], samples)

    def describe(self, parameters: RegressionFit) -> dict[str, Any]:
        from scipy.special import fdtrc, stdtr

        names = ("constant", *self.terms) if self.intercept else self.terms
        freedom = parameters["freedom"]
        terms = {}
        for name, value, error in zip(names, parameters["coefficients"], parameters["errors"], strict=True):
            if error > 0:
                t = value / error
                terms[name] = {"value": value, "standard_error": error, "t": t, "p": 2 * stdtr(freedom, -abs(t))}
        sum_of_terms = " ".join(f"{term['value']:+.5g} {name}" for name, term in terms.items())
        return {
            "equation": f"{self.response.name} = {sum_of_terms.replace(' constant', '').removeprefix('+')}",
            "terms": terms,
            "f": parameters["f"],
            "f_p": fdtrc(max(len(terms) - 1, 1), freedom, parameters["f"]),
            "degrees_of_freedom": freedom,
        }

    def _design(self, values: Floats) -> Floats:
        return np.column_stack([np.ones(len(values)), values]) if self.intercept else values


@dataclass(frozen=True)
class Grouped(Model[GroupedFit]):
    """One regression for each facies or zone, and one over all the rows for the groups that have too few."""

    model: Regression
    column: str

    family = "regression"
    kind = "grouped"

    def fit(self, samples: Samples, measured: Floats) -> GroupedFit | None:
        codes, names = pd.factorize(samples[self.column], sort=True)
        groups = {}
        for code, name in enumerate(names):
            rows = codes == code
            if rows.sum() < _FEWEST_ROWS_IN_GROUP:
                continue
            line = self.model.fit(samples.where(rows), measured[rows])
            if line is not None:
                groups[str(name)] = line
        if not groups:
            return None
        overall = self.model.fit(samples, measured)
        return None if overall is None else GroupedFit(overall=overall, groups=groups)

    def predict(self, parameters: GroupedFit, samples: Samples) -> Floats:
        predicted = self.model.predict(parameters["overall"], samples)
        codes, names = pd.factorize(samples[self.column])
        for code, name in enumerate(names):
            if name in parameters["groups"]:
                rows = codes == code
                predicted[rows] = self.model.predict(parameters["groups"][name], samples.where(rows))
        return predicted

    def describe(self, parameters: GroupedFit) -> dict[str, Any]:
        groups = {name: self.model.describe(line) for name, line in parameters["groups"].items()}
        return self.model.describe(parameters["overall"]) | {f"by_{self.column.lower()}": groups}


def overall_and_grouped(model: Regression) -> list[Model[Any]]:
    """The regression over all the rows, by facies and by zone."""
    stem = model.name.removesuffix("-fitted")
    return [
        model,
        Grouped(f"{stem}-by-facies", model.needs, model, "FACIES"),
        Grouped(f"{stem}-by-zone", model.needs, model, "ZONE"),
    ]


class _Line(NamedTuple):
    coefficients: Floats
    standard_errors: Floats
    f: float
    freedom: float


def _huber_fit(design: Floats, response: Floats) -> _Line:
    """Iteratively reweighted least squares. The tiny constants only keep a perfect fit from dividing by zero."""
    scale = np.abs(design).max(axis=0)
    design = design / scale
    rows, terms = design.shape
    weights = np.ones(rows)
    for _ in range(_REWEIGHTINGS):
        weighted = design.T * weights
        inverse = np.linalg.inv(weighted @ design + _RIDGE * np.eye(terms))
        coefficients = inverse @ (weighted @ response)
        residuals = response - design @ coefficients
        misfit = np.abs(residuals)
        median_misfit = np.partition(misfit, rows // 2)[rows // 2]
        limit = _HUBER_LIMIT * median_misfit + 1e-12
        weights = limit / np.maximum(misfit, limit)

    freedom = max(_independent_samples(residuals) - terms, 1.0)
    unexplained = weights @ residuals**2 + 1e-24
    total = weights @ (response - np.average(response, weights=weights)) ** 2
    f = max(total - unexplained, 0) / max(terms - 1, 1) / (unexplained / freedom)
    standard_errors = np.sqrt(np.abs(np.diag(inverse)) * unexplained / freedom)
    return _Line(coefficients / scale, standard_errors / scale, float(f), float(freedom))


def _independent_samples(residuals: Floats) -> float:
    """n (1 - r) / (1 + r), with r the autocorrelation at one sample: neighbours in a log repeat one another."""
    autocorrelation = residuals[1:] @ residuals[:-1] / (residuals @ residuals + 1e-24)
    autocorrelation = np.clip(autocorrelation, 0, _HIGHEST_AUTOCORRELATION)
    return float(len(residuals) * (1 - autocorrelation) / (1 + autocorrelation))
