"""The stratigraphic grid of a survey: its columns, and the intervals between its horizons."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.formats.segy import SegyFile
from petrocore.geostats import (
    Fault,
    Indices,
    Lattice,
    connected,
    fault_cuts,
    fill_faulted_horizons,
    proportional_layers,
    rebin,
)
from petrocore.settings.layers import Layer, resolve, zone_key
from petrocore.settings.porosity import PorositySettings
from petrocore.store.artifact import Artifact
from petrocore.volumes import TraceGrid
from tasks.inversion import horizon_grids

_BEYOND_PICKS = 20
"""Traces. Further than this outside a horizon's picks, nothing is modelled."""
_TRACES_AT_ONCE = 2000


@dataclass(frozen=True)
class Survey:
    traces: pd.DataFrame
    """By TRACE."""
    grid: TraceGrid
    to_map: Floats
    """(row, column, 1) times this is (x, y). On a line it holds only on average."""
    steps_m: Floats
    """(east, north) from one row to the next, and from one column. A line is 1 m wide."""

    @classmethod
    def of(cls, seismic: Artifact) -> "Survey":
        traces, document = seismic.table("traces"), seismic.document("survey")
        grid, placed = TraceGrid.of(traces), traces[~traces["DEAD"]].dropna(subset=["X", "Y"])
        places = np.column_stack([placed["ROW"], placed["COLUMN"], np.ones(len(placed))])
        to_map = np.linalg.lstsq(places, placed[["X", "Y"]].to_numpy())[0] if len(placed) else np.zeros((3, 2))
        along = to_map[1] / (np.linalg.norm(to_map[1]) or 1) if to_map[1].any() else np.array([1.0, 0.0])
        line = len(grid.live) == 1 or not to_map[0].any()
        across = np.array([-along[1], along[0]]) if line else to_map[0] / np.linalg.norm(to_map[0])
        spacing = [[document["row_spacing_m"] or 1.0], [document["column_spacing_m"] or 1.0]]
        return cls(traces, grid, to_map, np.array([across, along]) * spacing)

    @property
    def is_line(self) -> bool:
        return len(self.grid.live) == 1

    @property
    def spacing_m(self) -> tuple[float, float]:
        return float(np.linalg.norm(self.steps_m[0])), float(np.linalg.norm(self.steps_m[1]))

    @property
    def metres_per_unit(self) -> float:
        """Of the map's coordinates, which may be feet."""
        ratio = self.spacing_m[1] / (float(np.linalg.norm(self.to_map[1])) or self.spacing_m[1])
        return 0.3048 if ratio < 0.5 else 1.0

    def place(self, points: Floats) -> Floats:
        """From (x, y) to a fractional (row, column). Beside a line, the row is the offset in trace spacings."""
        if not self.is_line:
            return np.asarray((points - self.to_map[2]) @ np.linalg.pinv(self.to_map[:2]))
        from scipy.spatial import KDTree

        placed = self.traces[~self.traces["DEAD"]].dropna(subset=["X", "Y"]).sort_values("COLUMN")
        line, columns = placed[["X", "Y"]].to_numpy(), placed["COLUMN"].to_numpy()
        nearest = KDTree(line).query(points)[1]
        before, after = np.maximum(nearest - 3, 0), np.minimum(nearest + 3, len(line) - 1)
        step = ((line[after] - line[before]) @ [1, 1j]) / np.maximum(columns[after] - columns[before], 1)
        offset = ((points - line[nearest]) @ [1, 1j]) / np.where(step == 0, 1, step)
        return np.column_stack([offset.imag, columns[nearest] + offset.real])


@dataclass(frozen=True)
class Interval:
    name: str
    base_name: str
    number: int
    settings: PorositySettings
    lattice: Lattice
    trace_top: Floats
    trace_base: Floats
    """In ms, at every trace of the survey."""
    owner: Indices
    """For each trace of the survey, the flattened place of the column that stands for it; -1 where none does."""
    trace: Indices
    """The trace that each column stands on."""
    top: Floats
    base: Floats
    """In ms, by column."""
    traces_in_column: Indices
    step: int
    """Traces from one column to the next."""

    @property
    def bounds(self) -> Floats:
        return proportional_layers(self.top, self.base, self.lattice.layers)

    def upscale(self, volume: SegyFile) -> Floats:
        """The mean logarithm of a volume in each cell; NaN outside its window."""
        active, cells = self.lattice.active, np.full(self.lattice.shape, np.nan)
        edges, bounds, traces = sample_edges(volume), self.bounds[active], self.trace[active]
        first = max(int(np.searchsorted(edges, bounds.min())) - 1, 0)
        edges = edges[first : int(np.searchsorted(edges, bounds.max())) + 1]
        parts = []
        for part in (slice(start, start + _TRACES_AT_ONCE) for start in range(0, len(traces), _TRACES_AT_ONCE)):
            values = volume.read(traces[part], first, first + len(edges) - 1).astype(np.float64)
            parts.append(rebin(np.log(np.where(values > 0, values, np.nan)), edges, bounds[part]))
        cells[active] = np.concatenate(parts)
        return cells


def sample_edges(volume: SegyFile) -> Floats:
    return volume.start_ms + volume.interval_ms * (np.arange(volume.sample_count + 1.0) - 0.5)


def build_intervals(
    seismic: Artifact, survey: Survey, impedance: SegyFile, settings: PorositySettings
) -> tuple[list[Interval], list[Decision]]:
    """Those that are to be modelled and that reach into the inversion's window."""
    horizons, edges = horizon_grids(seismic, survey.grid), sample_edges(impedance)
    names = list(horizons)
    if unknown := [name for name in settings.intervals if zone_key(name) not in map(zone_key, names[:-1])]:
        reason = f"no interval of this survey has that horizon at its top. They are: {', '.join(names[:-1]) or 'none'}"
        decisions = [Decision(f"porosity.intervals.{name} not used", None, reason, warning=True) for name in unknown]
    else:
        decisions = []
    if len(names) < 2:
        return [], decisions
    faults = _faults(seismic, survey)
    surfaces = fill_faulted_horizons(np.array(list(horizons.values())), faults, survey.spacing_m)
    mapped = [_mapped(picks) for picks in horizons.values()]
    plans = []
    for number, (name, base_name) in enumerate(pairwise(names)):
        own, top, base = _settings_of(name, settings), surfaces[number], surfaces[number + 1]
        inside = survey.grid.live & mapped[number] & mapped[number + 1]
        inside &= np.minimum(base, edges[-1]) - np.maximum(top, edges[0]) > impedance.interval_ms / 10
        if own.method == "none":
            decisions.append(Decision(f"{name}: method", "none", "as set", "setting", "porosity.method"))
        elif not inside.any():
            reason = f"it has no thickness within the inversion's window, where {name} and {base_name} are both picked"
            decisions.append(Decision(f"{name} not modelled", None, reason, warning=True))
        else:
            layers = own.layers or max(round(float((base - top)[inside].mean()) / impedance.interval_ms), 1)
            plans.append((number, own, inside, layers))
    step = _coarsening(survey.grid.live.shape, sum(plan[3] for plan in plans), settings.max_cells)
    if step > 1:
        reason = (
            f"at every trace the grid would pass {settings.max_cells:,} cells, so each column stands on one trace in "
            f"{step} each way, and the traces about it take its values"
        )
        decisions.append(Decision("traces to a column", step, reason, "default", "porosity.max_cells", warning=True))
    intervals = [
        _interval(survey, faults, names[number : number + 2], number, own, surfaces, inside, layers, step)
        for number, own, inside, layers in plans
    ]
    return intervals, decisions


def _settings_of(name: str, settings: PorositySettings) -> PorositySettings:
    tables = [settings, *(own for key, own in settings.intervals.items() if zone_key(key) == zone_key(name))]
    return resolve(PorositySettings, [Layer("porosity", each.model_dump(exclude_unset=True)) for each in tables])


def _faults(seismic: Artifact, survey: Survey) -> list[Fault]:
    if not seismic.has("faults"):
        return []
    table = seismic.table("faults")
    points = np.column_stack([survey.place(table[["X", "Y"]].to_numpy()), table["TWT"].to_numpy(np.float64)])
    return [
        [points[stick.index] for _, stick in fault.groupby("STICK")] for _, fault in table.groupby("FAULT", sort=False)
    ]


def _mapped(picks: Floats) -> Mask:
    """The picks, the holes that they enclose, and a margin."""
    from scipy.ndimage import binary_fill_holes, distance_transform_edt

    near = distance_transform_edt(np.isnan(picks)) <= _BEYOND_PICKS
    if len(picks) == 1:
        return np.asarray(np.maximum.accumulate(near, 1) & np.maximum.accumulate(near[:, ::-1], 1)[:, ::-1])
    return np.asarray(binary_fill_holes(near))


def _coarsening(shape: Sequence[int], layers: int, max_cells: int) -> int:
    for step in range(1, max(shape) + 1):
        if -(-shape[0] // step) * -(-shape[1] // step) * layers <= max_cells:
            return step
    raise SettingsError(f"porosity.max_cells is {max_cells}, but one column has {layers} layers. Raise it.")


def _interval(
    survey: Survey,
    faults: Sequence[Fault],
    names: Sequence[str],
    number: int,
    settings: PorositySettings,
    surfaces: Floats,
    inside: Mask,
    layers: int,
    step: int,
) -> Interval:
    top, base = surfaces[number], surfaces[number + 1]
    strides = np.array([1 if survey.is_line else step, step])
    shape = tuple(-(-np.array(inside.shape) // strides))
    rows, columns = np.indices(inside.shape)
    home = rows // strides[0] * shape[1] + columns // strides[1]
    off_centre = (rows % strides[0] - strides[0] // 2) ** 2 + (columns % strides[1] - strides[1] // 2) ** 2
    order = np.lexsort((off_centre.ravel(), ~inside.ravel(), home.ravel()))
    stands = order[np.unique(home.ravel()[order], return_index=True)[1]].reshape(shape)
    active, spacing = inside.ravel()[stands], np.multiply(survey.spacing_m, strides)

    shift, scale = np.append(strides // 2, 0), np.append(strides, 1)
    scaled = [[(piece - shift) / scale for piece in fault] for fault in faults]
    cuts = fault_cuts(scaled, top.ravel()[stands], base.ravel()[stands], (spacing[0], spacing[1]))
    owner = home.copy()
    if step > 1 and faults:
        # A trace beyond a fault from its own column's takes the values of a neighbour on its side.
        blocks = connected(np.ones_like(inside), fault_cuts(faults, top, base, survey.spacing_m))
        of_column = np.where(active, blocks.ravel()[stands], 0).ravel()
        for down, across in sorted(product((-1, 0, 1), repeat=2), key=lambda move: abs(move[0]) + abs(move[1]))[1:]:
            beside = np.ravel_multi_index((home // shape[1] + down, home % shape[1] + across), shape, "clip")
            np.copyto(owner, beside, where=(of_column[owner] != blocks) & (of_column[beside] == blocks))
    owner[~inside] = -1

    steps = np.zeros((3, 3))
    steps[:2, :2], steps[2, 2] = survey.steps_m * strides[:, None], (base - top)[inside].mean() / layers
    return Interval(
        names[0], names[1], number, settings, Lattice(active, layers, steps, cuts), top, base, owner,
        survey.grid.traces.ravel()[stands], top.ravel()[stands], base.ravel()[stands],
        np.bincount(owner[inside], minlength=active.size).reshape(shape), step,
    )  # fmt: skip
