"""A survey as later stages need to know it: its shape, and its horizons and faults placed on its traces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import PositiveInt, model_validator

from petrocore.common.survey_geometry import SurveyKind, grid_size, grid_spacing, survey_kind
from petrocore.common.validated import Finite, Positive, Validated
from petrocore.decisions import Decision
from petrocore.seismic.surfaces._faults import place_faults
from petrocore.seismic.surfaces._horizons import place_horizons
from petrocore.seismic.surfaces._picks import PickFile
from petrocore.settings.segy import SegySettings


class SurveyShape(Validated):
    """A survey's grid of traces, its time axis and its horizons."""

    kind: SurveyKind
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


@dataclass(frozen=True)
class DescribedSurvey:
    """What `describe_survey` finds."""

    shape: SurveyShape
    horizons: pd.DataFrame | None
    """TRACE, and a column of two-way times, in ms, for each horizon. None if no horizon could be placed."""
    faults: pd.DataFrame | None
    """FAULT, STICK, X, Y, TWT and TRACE. None if no fault could be placed."""
    decisions: list[Decision]
    summary: str


def describe_survey(
    traces: pd.DataFrame,
    settings: SegySettings,
    *,
    samples: int,
    interval_ms: float,
    start_ms: float = 0.0,
    metres_per_unit: float = 1.0,
    horizon_files: Sequence[tuple[str, PickFile]] = (),
    fault_files: Sequence[tuple[str, PickFile]] = (),
) -> DescribedSurvey:
    """Measure a survey's grid, and place its horizons and faults on its traces.

    `traces` is the table of `SegyFile.geometry`, and `metres_per_unit` the size of the unit of its X and Y. Each file
    of picks is given as its name and what was read from it. Picks must be in two-way time and in the survey's own
    coordinate system: those that cannot be placed are left out, with a warning.
    """
    times_ms = start_ms + interval_ms * np.arange(samples, dtype=np.float64)
    horizons, horizon_decisions = place_horizons(horizon_files, traces, times_ms, settings)
    faults, fault_decisions = place_faults(fault_files, traces)
    rows, columns = grid_size(traces)
    row_spacing_m, column_spacing_m = grid_spacing(traces, metres_per_unit)
    shape = SurveyShape(
        kind=survey_kind(traces),
        rows=rows,
        columns=columns,
        row_spacing_m=row_spacing_m,
        column_spacing_m=column_spacing_m,
        samples=samples,
        interval_ms=interval_ms,
        start_ms=start_ms,
        horizons=list(horizons),
    )
    summary = f"a {shape.kind} of {len(traces)} x {samples} samples at {interval_ms:g} ms"
    horizon_table = None
    if horizons:
        summary += f", with the horizons {', '.join(horizons)}"
        horizon_table = pd.DataFrame({"TRACE": traces["TRACE"], **horizons})
    return DescribedSurvey(shape, horizon_table, faults, [*horizon_decisions, *fault_decisions], summary)
