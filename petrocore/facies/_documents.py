"""The fitted models and the figures that are handed on, as plain data."""

from typing import Self

from pydantic import Field, RootModel, field_validator, model_validator

from petrocore.common.curves import MEASURED
from petrocore.common.validated import NotNegative, Validated
from petrocore.facies._clusters import FaciesClusters
from petrocore.facies._learned import FaciesModel
from petrocore.facies._scores import Confusion
from petrocore.settings.facies import Lithology


class CrossValidation(Validated):
    """The labels against what models that never saw them predict."""

    held_out: str
    """What each fold left out, in words: wells, or blocks of the one well."""
    confusion: Confusion


class LearnedFacies(Validated):
    """The trees learned from a field's labels."""

    model: FaciesModel
    lithologies: dict[str, Lithology]
    """The rock that each label stands for."""
    wells: list[str] = Field(min_length=1)
    """Those that it was fitted to."""
    validation: CrossValidation | None = None

    @model_validator(mode="after")
    def _every_label_has_a_rock(self) -> Self:
        if set(self.lithologies) != set(self.model.classes):
            raise ValueError("there must be a lithology for each label")
        return self


class ClusteredFacies(Validated):
    """The clusters of a field's logs."""

    model: FaciesClusters
    lithologies: dict[str, Lithology]
    """The rock that each cluster stands for."""

    @model_validator(mode="after")
    def _sizes_match(self) -> Self:
        if set(self.lithologies) != set(self.model.classes):
            raise ValueError("there must be a lithology for each cluster")
        if {len(self.model.scales), *map(len, self.model.centres)} != {len(self.model.curves)}:
            raise ValueError("the scales and each centre must have a value for each curve")
        return self


class LithologyMetres(RootModel[dict[Lithology, NotNegative]]):
    """A well's length of hole in each lithology, the longest first."""


class CurvesUsed(RootModel[list[str]]):
    """The curves that decided a well's facies."""

    @field_validator("root")
    @classmethod
    def _are_measured(cls, curves: list[str]) -> list[str]:
        if not set(curves) <= set(MEASURED):
            raise ValueError("each must be a standard measured curve")
        return curves
