"""Robust linear regression, which also fits the classic transforms: each is a straight line in the right terms."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.prediction._models import Model, Parameters, Response
from petrocore.prediction._samples import Samples

_ROWS_PER_TERM = 10
_REWEIGHTINGS = 4
_HUBER = 2.0
"""Residuals beyond this many times their median size count less: Huber's usual 1.345 standard deviations."""
_RIDGE = 1e-9


@dataclass(frozen=True)
class Regression(Model):
    response: Response
    terms: tuple[str, ...]
    intercept: bool = True
    held: bool = False
    """Whether a term beyond its training range is held at the end of it, so that nothing is extrapolated."""
    only: str | None = None
    """A column that marks the rows to fit to."""

    family = "regression"

    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        values, wanted = samples.matrix(self.terms), self.response.of(measured, samples)
        rows = np.isfinite(wanted) & (samples[self.only] if self.only else True)
        values, wanted = values[rows], wanted[rows]
        if len(wanted) < _ROWS_PER_TERM * (len(self.terms) + 1):
            return None
        low, high = values.min(axis=0), values.max(axis=0)
        if not (varies := high > low).any():
            return None
        design = self._design(values)
        # A term that never varies here, such as carbonate in a clastic field, gets no coefficient.
        used = np.r_[[True] * self.intercept, varies].astype(bool)
        coefficients, errors = np.zeros((2, len(used)))
        coefficients[used], errors[used], statistics = _huber_fit(design[:, used], wanted)
        fitted = {"coefficients": coefficients, "errors": errors, "low": low, "high": high}
        return {name: array.tolist() for name, array in fitted.items()} | statistics

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        values = samples.matrix(self.terms)
        if self.held:
            values = np.clip(values, parameters["low"], parameters["high"])
        return self.response.back(self._design(values) @ parameters["coefficients"], samples)

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        from scipy.special import fdtrc, stdtr

        names = ("constant",) * self.intercept + self.terms
        freedom = parameters["freedom"]
        terms = {
            name: {"value": value, "standard_error": se, "t": value / se, "p": 2 * stdtr(freedom, -abs(value / se))}
            for name, value, se in zip(names, parameters["coefficients"], parameters["errors"], strict=True)
            if se > 0
        }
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


def _huber_fit(design: Floats, wanted: Floats) -> tuple[Floats, Floats, dict[str, float]]:
    """Coefficients, their standard errors, and F with its degrees of freedom."""
    scale = np.abs(design).max(axis=0)
    design, weights = design / scale, np.ones(len(wanted))
    count, terms = design.shape
    for _ in range(_REWEIGHTINGS):
        weighted = design.T * weights
        inverse = np.linalg.inv(weighted @ design + _RIDGE * np.eye(terms))
        coefficients = inverse @ (weighted @ wanted)
        residuals = wanted - design @ coefficients
        size = np.abs(residuals)
        limit = _HUBER * np.partition(size, count // 2)[count // 2] + 1e-12
        weights = limit / np.maximum(size, limit)
    # Neighbouring samples of a log repeat one another, so the tests count fewer independent ones than there are rows.
    repeat = np.clip(residuals[1:] @ residuals[:-1] / (residuals @ residuals + 1e-24), 0, 0.999)
    freedom = max(count * (1 - repeat) / (1 + repeat) - terms, 1.0)
    unexplained = weights @ residuals**2 + 1e-24
    total = weights @ (wanted - np.average(wanted, weights=weights)) ** 2
    f = max(total - unexplained, 0) / max(terms - 1, 1) / (unexplained / freedom)
    errors = np.sqrt(np.abs(np.diag(inverse)) * unexplained / freedom)
    return coefficients / scale, errors / scale, {"f": float(f), "freedom": float(freedom)}
