"""The stratigraphic grid of one interval between two horizons."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats import Fault, Indices, Lattice, connected, fault_cuts, proportional_layers, rebin
from petrocore.geostats.porosity._survey import Survey
from petrocore.seismic.gridded import Traces
from petrocore.settings.porosity import PorositySettings

_TRACES_AT_ONCE = 2000
_NEIGHBOURS = ((-1, 0), (0, -1), (0, 1), (1, 0), (-1, -1), (-1, 1), (1, -1), (1, 1))
"""In (rows, columns), the nearest first."""


def sample_edges(volume: Traces) -> Floats:
    """The times, in ms, half-way between samples."""
    return volume.start_ms + volume.interval_ms * (np.arange(volume.sample_count + 1.0) - 0.5)


@dataclass(frozen=True)
class Outline:
    """An interval at every trace of the survey, before it is given columns."""

    name: str
    """That of the horizon at its top."""
    base_name: str
    number: int
    """Of its top among the survey's horizons, from 0."""
    settings: PorositySettings
    top: Floats
    base: Floats
    """In ms, by the survey's (row, column)."""
    inside: Mask
    """The traces where it is modelled."""
    layers: int


@dataclass(frozen=True)
class Interval:
    """An outline cut into columns and proportional layers."""

    outline: Outline
    lattice: Lattice
    step: int
    """Traces from one column to the next."""
    owner: Indices
    """For each trace of the survey, the flattened place of the column that stands for it; -1 where none does."""
    trace: Indices
    """The trace that each column stands on."""
    top: Floats
    base: Floats
    """In ms, by column."""
    areas_m2: Floats
    """Of the traces that each column stands for."""

    @classmethod
    def of(cls, outline: Outline, survey: Survey, faults: Sequence[Fault], step: int) -> "Interval":
        strides = np.array([1 if survey.is_line else step, step])
        home, stands_on = _columns(outline.inside, strides)
        active = outline.inside.ravel()[stands_on]
        top = outline.top.ravel()[stands_on]
        base = outline.base.ravel()[stands_on]

        first_column_at = np.append(strides // 2, 0)
        column_faults = [[(stick - first_column_at) / np.append(strides, 1) for stick in fault] for fault in faults]
        row_spacing_m, column_spacing_m = np.multiply(survey.spacing_m, strides)
        cuts = fault_cuts(column_faults, top, base, (row_spacing_m, column_spacing_m))

        owner = home
        if step > 1 and faults:
            trace_cuts = fault_cuts(faults, outline.top, outline.base, survey.spacing_m)
            trace_blocks = connected(np.ones_like(outline.inside), trace_cuts)
            owner = _owner_in_same_block(home, trace_blocks, np.where(active, trace_blocks.ravel()[stands_on], 0))
        traces_in_column = np.bincount(owner[outline.inside], minlength=active.size).reshape(active.shape)

        steps = np.zeros((3, 3))
        steps[:2, :2] = survey.steps_m * strides[:, None]
        steps[2, 2] = (outline.base - outline.top)[outline.inside].mean() / outline.layers
        return cls(
            outline=outline,
            lattice=Lattice(active, outline.layers, steps, cuts),
            step=step,
            owner=np.where(outline.inside, owner, -1),
            trace=survey.grid.traces.ravel()[stands_on],
            top=top,
            base=base,
            areas_m2=abs(np.linalg.det(survey.steps_m)) * traces_in_column,
        )

    @property
    def name(self) -> str:
        return self.outline.name

    @property
    def settings(self) -> PorositySettings:
        return self.outline.settings

    @property
    def bounds(self) -> Floats:
        """Of the cells, in ms, by (row, column, bound)."""
        return proportional_layers(self.top, self.base, self.lattice.layers)

    def mean_logarithm(self, volume: Traces) -> Floats:
        """Of a volume in each cell; NaN outside its window."""
        active = self.lattice.active
        bounds = self.bounds[active]
        traces = self.trace[active]
        edges = sample_edges(volume)
        first = max(int(np.searchsorted(edges, bounds.min())) - 1, 0)
        edges = edges[first : int(np.searchsorted(edges, bounds.max())) + 1]
        means = []
        for start in range(0, len(traces), _TRACES_AT_ONCE):
            part = slice(start, start + _TRACES_AT_ONCE)
            values = volume.read(traces[part], first, first + len(edges) - 1).astype(np.float64)
            means.append(rebin(np.log(np.where(values > 0, values, np.nan)), edges, bounds[part]))
        cells = np.full(self.lattice.shape, np.nan)
        cells[active] = np.concatenate(means)
        return cells


def _columns(inside: Mask, strides: Indices) -> tuple[Indices, Indices]:
    """The flattened column over each trace, and the flattened trace that each column stands on.

    A column stands on the trace nearest its middle, of those inside the interval if there are any.
    """
    row_stride, column_stride = strides
    grid_rows, grid_columns = -(-np.array(inside.shape) // strides)
    rows, columns = np.indices(inside.shape)
    home = rows // row_stride * grid_columns + columns // column_stride
    off_centre = (rows % row_stride - row_stride // 2) ** 2 + (columns % column_stride - column_stride // 2) ** 2
    best_first = np.lexsort((off_centre.ravel(), ~inside.ravel(), home.ravel()))
    first_of_column = np.unique(home.ravel()[best_first], return_index=True)[1]
    return home, best_first[first_of_column].reshape(grid_rows, grid_columns)


def _owner_in_same_block(home: Indices, trace_blocks: Indices, column_blocks: Indices) -> Indices:
    """A trace beyond a fault from its own column's takes the values of a neighbour on its side."""
    rows, columns = np.divmod(home, column_blocks.shape[1])
    block_of = column_blocks.ravel()
    owner = home.copy()
    for down, across in _NEIGHBOURS:
        neighbour = np.ravel_multi_index((rows + down, columns + across), column_blocks.shape, "clip")
        np.copyto(owner, neighbour, where=(block_of[owner] != trace_blocks) & (block_of[neighbour] == trace_blocks))
    return owner
