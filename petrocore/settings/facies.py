"""The [facies] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from petrocore.settings.section import Section

Lithology = Literal[
    "sand", "shaly sand", "shale", "marl", "limestone", "dolomite", "coal", "anhydrite", "halite", "igneous", "other"
]
FaciesMethod = Literal["rules", "model", "learned", "described", "clusters"]


class FaciesSettings(Section):
    """How facies are found. The keys that shape a model (costs, clusters, seed and so on) are the field's."""

    section = "facies"

    method: FaciesMethod | None = None
    """By rule; by a model of the rock, which also gives shale volume and porosity; learned from labels; the labels
    themselves ("described"); or clusters of the logs. The labels are the curve named in `labels`, else the described
    intervals. Without it: learned if `labels` is set, else rules."""
    labels: str | None = Field(default=None, min_length=1)
    """The mnemonic of a curve of facies to learn from."""
    lithologies: dict[str, Lithology] = Field(default_factory=dict)
    """The rock that a label or cluster stands for, such as `{ 30000 = "sand" }`; matrix values follow it. Without
    it: the label's words, in English or Portuguese, else what the rules make of the label's samples."""
    minimum_bed_m: float = Field(default=0.3, ge=0, le=100)
    """A thinner bed, along the hole, joins a neighbour. 0 keeps every bed. Described beds are merged only if
    this is set."""
    gr_clean: float | None = Field(default=None, ge=0)
    """The gamma ray of clean rock, for the rules. Without it: picked, else borrowed from the field, else assumed."""
    gr_shale: float | None = Field(default=None, gt=0)
    """The gamma ray of shale, likewise. Without it, the line also moves with depth."""
    sand_cutoff: float = Field(default=0.3, gt=0, lt=1)
    """Rock with a gamma-ray index below this is clean: sand, limestone or dolomite."""
    shale_cutoff: float = Field(default=0.55, gt=0, le=1)
    """Rock with an index above this is shale. Between the two it is shaly sand or marl."""
    carbonate_pef: float = Field(default=3.7, gt=1.81, lt=5.08)
    """Above this PEF (b/e), clean rock is limestone and shaly rock is marl."""
    clean_lithology: Literal["sand", "limestone", "dolomite"] | None = None
    """What clean rock is, where that is known. Without it: by PEF, else density and neutron, else sand."""
    coal_density: float = Field(default=1.9, ge=1, le=2.3)
    """Coal is lighter than this (g/cm3). 1 finds none."""
    sand_body_m: float = Field(default=3.0, gt=0)
    """The thinnest sand body whose gamma-ray shape is described."""
    costs: dict[str, dict[str, Annotated[float, Field(ge=0)]]] = Field(default_factory=dict)
    """The cost of each mistake, as `{ true = { predicted = cost } }`; one not listed costs 1. With it, the learned
    facies is the one of least expected cost."""
    validation_folds: int = Field(default=3, ge=0, le=20)
    """The labelled wells are dealt into this many folds, and each fold is scored by a model that never saw it.
    0 or 1 saves that time, and scores only blind wells."""
    clusters: int | None = Field(default=None, ge=2, le=30)
    """The number of clusters. Without it, the number from 3 to 8 that separates them best."""
    seed: int = Field(default=0, ge=0, lt=2**31)
    """Seeds the learning and the clustering."""

    @property
    def chosen_method(self) -> FaciesMethod:
        return self.method or ("learned" if self.labels else "rules")

    @model_validator(mode="after")
    def _limits_are_in_order(self) -> Self:
        if self.sand_cutoff > self.shale_cutoff:
            raise ValueError("sand_cutoff must not be above shale_cutoff")
        if self.gr_clean is not None and self.gr_shale is not None and self.gr_clean >= self.gr_shale:
            raise ValueError("gr_clean must be below gr_shale")
        return self
