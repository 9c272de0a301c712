"""What fitting leaves of each kind of model: plain data, which JSON can hold and pydantic can validate."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag
from typing_extensions import TypedDict  # pydantic cannot read typing's own before Python 3.12

from petrocore.common.validated import Finite, NotNegative, Positive

Kind = Literal["published", "regression", "grouped", "trees", "perceptron", "xu-white"]
Rock = Literal["clastic", "limestone", "dolomite"]
LEAF = -1
"""The feature of a tree's node that does not split."""


class NoFit(TypedDict):
    """A published relation has nothing to fit."""


class RegressionFit(TypedDict):
    coefficients: list[Finite]
    """The constant first, if the model has one."""
    errors: list[NotNegative]
    """The standard error of each coefficient; 0 for a term that never varied."""
    low: list[float]
    """Each term's least value in the training rows."""
    high: list[float]
    f: NotNegative
    freedom: Annotated[float, Field(ge=1)]
    """The degrees of freedom of the residuals."""


def _check_regression(fit: RegressionFit) -> RegressionFit:
    terms = len(fit["low"])
    if len(fit["high"]) != terms or len(fit["coefficients"]) not in (terms, terms + 1):
        raise ValueError("each term needs a coefficient, a low and a high")
    if len(fit["errors"]) != len(fit["coefficients"]):
        raise ValueError("each coefficient needs a standard error")
    return fit


_Regression = Annotated[RegressionFit, AfterValidator(_check_regression)]


class GroupedFit(TypedDict):
    overall: _Regression
    groups: dict[str, _Regression]
    """By facies or zone."""


class Encoding(TypedDict):
    """How samples become the matrix that trees and the perceptron read: the inputs, then a column per facies."""

    usual: list[Finite]
    """Each input's median, which stands in where it is missing."""
    facies: list[str]


class TreesFit(Encoding):
    """The nodes of all the trees in flat lists, the roots first."""

    trees: Annotated[int, Field(ge=1)]
    features: list[Annotated[int, Field(ge=LEAF)]]
    children: list[Annotated[int, Field(ge=0)]]
    """The place of a split's left child. Its right child comes next."""
    values: list[Finite]
    """A split's threshold, or a leaf's output."""
    trend: _Regression | NoFit


def _check_trees(fit: TreesFit) -> TreesFit:
    """The compiled walk checks no bounds, so every index must be right."""
    nodes = len(fit["features"])
    if not fit["trees"] <= nodes == len(fit["children"]) == len(fit["values"]):
        raise ValueError("each tree needs a root, and each node a feature, a child and a value")
    if max(fit["features"]) >= _width(fit):
        raise ValueError("a node splits on a feature that does not exist")
    left_children = [child for feature, child in zip(fit["features"], fit["children"], strict=True) if feature != LEAF]
    if left_children and max(left_children) + 1 >= nodes:
        raise ValueError("a node has a child that does not exist")
    return fit


class PerceptronFit(Encoding):
    hidden: list[list[Finite]]
    """A row per column of the encoding, and a column per hidden unit."""
    hidden_bias: list[Finite]
    output: list[Finite]
    output_bias: Finite


def _check_perceptron(fit: PerceptronFit) -> PerceptronFit:
    if len(fit["hidden"]) != _width(fit):
        raise ValueError("each input and each facies needs a row of weights")
    if any(len(weights) != len(fit["output"]) for weights in (*fit["hidden"], fit["hidden_bias"])):
        raise ValueError("the layers differ in their number of hidden units")
    return fit


def _width(encoding: Encoding) -> int:
    return len(encoding["usual"]) + len(encoding["facies"])


class MineralFit(TypedDict):
    """In GPa and g/cm3."""

    bulk: Positive
    shear: Positive
    density: Positive


class EndMembersFit(TypedDict):
    """Xu and White's two minerals, and the aspect ratios of their pores."""

    sand: MineralFit
    clay: MineralFit
    sand_aspect: Annotated[float, Field(gt=0, le=1)]
    clay_aspect: Annotated[float, Field(gt=0, le=1)]


XuWhiteFit = dict[Rock, EndMembersFit]

_KIND_BY_KEY: dict[str, Kind] = {
    "coefficients": "regression",
    "groups": "grouped",
    "trees": "trees",
    "hidden": "perceptron",
}


def kind_of(fit: Any) -> Kind | None:
    """The kind of model that a fit is for, told by the key that only that kind has."""
    if not isinstance(fit, dict):
        return None
    for key, kind in _KIND_BY_KEY.items():
        if key in fit:
            return kind
    return "xu-white" if fit else "published"


Fit = Annotated[
    Annotated[NoFit, Tag("published")]
    | Annotated[_Regression, Tag("regression")]
    | Annotated[GroupedFit, Tag("grouped")]
    | Annotated[TreesFit, AfterValidator(_check_trees), Tag("trees")]
    | Annotated[PerceptronFit, AfterValidator(_check_perceptron), Tag("perceptron")]
    | Annotated[XuWhiteFit, Tag("xu-white")],
    Discriminator(kind_of),
]
