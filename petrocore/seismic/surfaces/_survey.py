"""The shape of a survey, as later stages need to know it."""

from typing import Literal

from pydantic import PositiveInt, model_validator

from petrocore.common.validated import Finite, Positive, Validated


class SurveyShape(Validated):
    """A survey's grid of traces, its time axis and its horizons."""

    kind: Literal["trace", "line", "cube"]
    rows: PositiveInt
    """Inlines. A line has one."""
    columns: PositiveInt
    row_spacing_m: Positive | None
    column_spacing_m: Positive | None
    """None where the traces lack the coordinates to tell."""
    samples: PositiveInt
    interval_ms: Positive
    start_ms: Finite
    horizons: list[str]
    """Those that could be placed on the traces, shallowest first."""

    @model_validator(mode="after")
    def _only_a_cube_has_several_rows(self) -> "SurveyShape":
        if (self.kind == "cube") != (self.rows > 1):
            raise ValueError(f"a {self.kind} cannot have {self.rows} rows")
        return self
