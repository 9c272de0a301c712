"""What every model of a log has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Literal, TypeVar

import numpy as np

from petrocore.common.arrays import Curve, Floats
from petrocore.prediction.models._fits import Fit, Kind, NoFit
from petrocore.prediction.models._samples import Samples

Family = Literal["published", "regression", "trees", "perceptron", "xu-white"]
FitT = TypeVar("FitT")


@dataclass(frozen=True)
class Response:
    """The quantity that is fitted in place of the log itself."""

    name: str
    from_log: Callable[[Floats, Samples], Floats]
    to_log: Callable[[Floats, Samples], Floats]


def itself(name: str) -> Response:
    return Response(name, from_log=lambda log, _: log, to_log=lambda fitted, _: fitted)


def logarithm(name: str) -> Response:
    return Response(f"ln {name}", from_log=lambda log, _: np.log(log), to_log=lambda fitted, _: np.exp(fitted))


def correction(name: str, physics: Callable[[Samples], Floats]) -> Response:
    """The logarithm of the log over a physical model, which then carries the prediction beyond the training data."""
    return Response(
        name,
        from_log=lambda log, samples: np.log(log / samples.derived(physics)),
        to_log=lambda fitted, samples: np.exp(fitted) * samples.derived(physics),
    )


@dataclass(frozen=True)
class Model(ABC, Generic[FitT]):
    name: str
    needs: tuple[str, ...]
    """The columns without which it gives nothing."""

    family: ClassVar[Family]
    """A blend takes few models from any one family, since they make the same mistakes."""
    kind: ClassVar[Kind]
    """The form of its parameters."""

    @abstractmethod
    def fit(self, samples: Samples, measured: Floats) -> FitT | None:
        """None where these rows cannot settle the parameters."""

    @abstractmethod
    def predict(self, parameters: FitT, samples: Samples) -> Floats: ...

    @abstractmethod
    def describe(self, parameters: FitT) -> dict[str, Any]:
        """What a person would want to know of the fit: its "equation", and any details."""


@dataclass(frozen=True)
class Published(Model[NoFit]):
    """A relation with its authors' own coefficients."""

    formula: Callable[[Samples], Curve]
    equation: str

    family = "published"
    kind = "published"

    def fit(self, samples: Samples, measured: Floats) -> NoFit:
        return {}

    def predict(self, parameters: NoFit, samples: Samples) -> Floats:
        return np.asarray(self.formula(samples))

    def describe(self, parameters: NoFit) -> dict[str, Any]:
        return {"equation": self.equation}


@dataclass(frozen=True)
class Target:
    """A log to predict, and every way of doing so."""

    name: str
    column: str
    curve: str
    """The measured curve behind the column."""
    models: Mapping[str, Model[Any]]
    uncalibrated: Mapping[str, float]
    """The published models to use where nothing can be fitted, best first, each with the half-width, in natural
    logarithms, that is assumed for its band."""
    limits: Callable[[Samples], tuple[Curve, Curve]]
    """The least and the most that rock can show. Every prediction is kept within them."""
    watched: tuple[str, ...]
    """The columns whose training range is recorded, to flag the depths that lie outside it."""
    spread: Callable[[Floats, Samples], Curve] = lambda predicted, samples: 1.0
    """How the relative error varies with the prediction, which the band follows."""

    @property
    def published(self) -> list[str]:
        """The models that need no fitting."""
        return [name for name, model in self.models.items() if model.family == "published"]

    def predict(self, name: str, parameters: Fit, samples: Samples) -> Floats:
        """One model's prediction: NaN where a curve that it needs is missing, or where it has no answer."""
        model = self.models[name]
        predicted = np.full(len(samples), np.nan)
        rows = samples.having(model.needs)
        if rows.any():
            usable = samples.where(rows)
            predicted[rows] = np.clip(model.predict(parameters, usable), *self.limits(usable))
        return predicted
