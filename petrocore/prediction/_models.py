"""What every model of a log has in common. A fitted model is plain data, which JSON can hold."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from petrocore.common.arrays import Curve, Floats
from petrocore.prediction._samples import Samples

Parameters = dict[str, Any]

_FEWEST_IN_GROUP = 150


@dataclass(frozen=True)
class Response:
    """The quantity that is fitted in place of the log itself."""

    name: str
    of: Callable[[Floats, Samples], Floats]
    back: Callable[[Floats, Samples], Floats]


def itself(name: str) -> Response:
    return Response(name, lambda log, _: log, lambda fitted, _: fitted)


def logarithm(name: str) -> Response:
    return Response(f"ln {name}", lambda log, _: np.log(log), lambda fitted, _: np.exp(fitted))


def correction(name: str, physics: Callable[[Samples], Floats]) -> Response:
    """The logarithm of the log over a physical model, which then carries the prediction beyond the training data."""
    return Response(
        name,
        lambda log, samples: np.log(log / samples.derived(physics)),
        lambda fitted, samples: np.exp(fitted) * samples.derived(physics),
    )


@dataclass(frozen=True)
class Model(ABC):
    name: str
    needs: tuple[str, ...]
    """The columns without which it gives nothing."""

    family: ClassVar[str]
    """A blend takes few models from any one family, since they make the same mistakes."""

    @abstractmethod
    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        """None where these rows cannot settle the parameters."""

    @abstractmethod
    def predict(self, parameters: Parameters, samples: Samples) -> Floats: ...

    @abstractmethod
    def describe(self, parameters: Parameters) -> dict[str, Any]:
        """What a person would want to know of the fit."""


@dataclass(frozen=True)
class Published(Model):
    """A relation with its authors' own coefficients."""

    formula: Callable[[Samples], Curve]
    equation: str

    family = "published"

    def fit(self, samples: Samples, measured: Floats) -> Parameters:
        return {}

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        return np.asarray(self.formula(samples))

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        return {"equation": self.equation}


@dataclass(frozen=True)
class Grouped(Model):
    """One fit for each facies or zone, and one over all the rows for the groups that have too few."""

    model: Model
    column: str

    family = "regression"

    @classmethod
    def variants(cls, model: Model) -> list[Model]:
        stem = model.name.removesuffix("-fitted")
        return [model, *(cls(f"{stem}-by-{by.lower()}", model.needs, model, by) for by in ("FACIES", "ZONE"))]

    def fit(self, samples: Samples, measured: Floats) -> Parameters | None:
        codes, names = pd.factorize(samples[self.column], sort=True)
        groups = {
            str(name): parameters
            for code, name in enumerate(names)
            if (rows := codes == code).sum() >= _FEWEST_IN_GROUP
            and (parameters := self.model.fit(samples.where(rows), measured[rows]))
        }
        overall = self.model.fit(samples, measured) if groups else None
        return {"overall": overall, "groups": groups} if overall else None

    def predict(self, parameters: Parameters, samples: Samples) -> Floats:
        predicted = self.model.predict(parameters["overall"], samples)
        codes, names = pd.factorize(samples[self.column])
        for code, name in enumerate(names):
            if group := parameters["groups"].get(name):
                predicted[codes == code] = self.model.predict(group, samples.where(codes == code))
        return predicted

    def describe(self, parameters: Parameters) -> dict[str, Any]:
        groups = {name: self.model.describe(group) for name, group in parameters["groups"].items()}
        return self.model.describe(parameters["overall"]) | {f"by_{self.column.lower()}": groups}


@dataclass(frozen=True)
class Target:
    """A log to predict, and every way of doing so."""

    name: str
    column: str
    curve: str
    """The measured curve behind the column."""
    models: Mapping[str, Model]
    uncalibrated: Mapping[str, float]
    """The published models to use where nothing can be fitted, best first, each with the half-width, in natural
    logarithms, that is assumed for its band."""
    limits: Callable[[Samples], tuple[Curve, Curve]]
    """The least and the most that rock can show. Every prediction is kept within them."""
    watched: tuple[str, ...]
    """The columns whose training range is recorded, to flag the depths that lie outside it."""
    spread: Callable[[Floats, Samples], Curve] = lambda predicted, samples: 1.0
    """How the relative error varies with the prediction, which the band follows."""

    def predict(self, name: str, parameters: Parameters, samples: Samples) -> Floats:
        """One model's prediction: NaN where a curve that it needs is missing, or where it has no answer."""
        model, predicted = self.models[name], np.full(len(samples), np.nan)
        rows = samples.having(model.needs)
        if rows.any():
            samples = samples.where(rows)
            predicted[rows] = np.clip(model.predict(parameters, samples), *self.limits(samples))
        return predicted
