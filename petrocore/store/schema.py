"""The declaration of what a stage stores. Its Parquet types, its gate and its page in the docs follow from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, Protocol, TypeVar

from petrocore.common.curves import StandardCurve

Scope = Literal["well", "field", "survey"]
Content = TypeVar("Content")
Bounds = tuple[float | None, float | None]


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""
    description: str = ""
    kind: Literal["float", "int", "text", "bool"] = "float"
    physical: Bounds = (None, None)
    """A value outside these bounds, or an infinite one, blocks the artifact. Missing values pass."""
    usual: Bounds = (None, None)
    """A value outside these bounds warns."""
    required: bool = True
    """Whether the column must exist. ``Coverage`` says how much of it must hold values."""
    published: bool = True
    """Whether it is copied to results/, where its table is."""
    sources: tuple[str, ...] = ()
    """The curves that it is computed from, which `petrocore explain` follows."""

    @classmethod
    def of(cls, curve: StandardCurve, *, checked: bool) -> "Column":
        """An optional standard curve. Only once QC has ``checked`` it does an impossible value block."""
        bounds = (curve.low, curve.high)
        if checked:
            return cls(curve.name, curve.unit, curve.description, physical=bounds, required=False)
        return cls(curve.name, curve.unit, curve.description, usual=bounds, required=False)


@dataclass(frozen=True)
class Relation:
    """Must hold in every row where both columns have a value."""

    left: str
    operator: Literal["<", "<="]
    right: str
    blocks: bool = True

    def __str__(self) -> str:
        return f"{self.left} {self.operator} {self.right}"


@dataclass(frozen=True)
class Coverage:
    """More than no rows, and at least this fraction of them, must have a value in one of these columns."""

    columns: tuple[str, ...]
    at_least: float = 0.0
    blocks: bool = True


@dataclass(frozen=True)
class Expectation:
    """Any expectation of Great Expectations, by its name there and with its own arguments."""

    name: str
    arguments: Mapping[str, Any] = field(default_factory=dict, hash=False)
    blocks: bool = True

    @property
    def columns(self) -> list[str]:
        return columns_named(self.arguments)

    def __str__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.arguments.items())
        return f"{self.name}({arguments})"


def columns_named(arguments: Mapping[str, Any]) -> list[str]:
    """The columns that an expectation of Great Expectations looks at, from its arguments."""
    single = [arguments[key] for key in ("column", "column_A", "column_B") if key in arguments]
    return [*single, *arguments.get("column_list", ())]


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[Column, ...]
    rising: str | None = None
    """A column, such as depth, that must have a value in every row and rise strictly."""
    relations: tuple[Relation, ...] = ()
    coverage: tuple[Coverage, ...] = ()
    required: bool = True
    """Whether the stage must write it. Leave an empty table out: one without rows blocks."""
    extra_columns: bool = False
    """Whether it may hold columns that are not declared."""
    result: str | None = None
    """Its name under results/. Tables named "logs" share the rows of QC's logs and are joined side by side, a file
    per well. Others are stacked into one file, with a WELL or SURVEY column put first."""
    expectations: tuple[Expectation, ...] = ()
    """Further checks, from those that Great Expectations offers."""


@dataclass(frozen=True)
class Document(Generic[Content]):
    """Picks, parameters or a fitted model, stored as JSON. The gate validates it against its pydantic model."""

    name: str
    model: type[Content]
    description: str = ""
    required: bool = True


@dataclass(frozen=True)
class Declaration:
    """What the store keeps of a stage, so that a finished run can be read without the code that made it."""

    name: str
    scope: Scope
    description: str
    tables: tuple[Table, ...]
    needs: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()


class _Reader(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def needs(self) -> tuple[str, ...]: ...
    @property
    def uses(self) -> tuple[str, ...]: ...


_AnyStage = TypeVar("_AnyStage", bound=_Reader)


def leading_to(stages: Sequence[_AnyStage], *targets: str) -> list[_AnyStage]:
    """The target stages and all that they read."""
    wanted = set(targets)
    for stage in reversed(stages):
        if stage.name in wanted:
            wanted.update(stage.needs, stage.uses)
    return [stage for stage in stages if stage.name in wanted]
