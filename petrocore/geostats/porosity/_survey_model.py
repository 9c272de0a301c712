"""The whole job: from a survey's impedance and its tied wells to porosity, geobodies and scores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.geostats import Indices
from petrocore.geostats.porosity._decisions import (
    default_decisions,
    interval_decisions,
    one_line_decision,
    trust_decisions,
)
from petrocore.geostats.porosity._depths import cell_depths
from petrocore.geostats.porosity._ensemble import summarise_cells, summarise_geobodies
from petrocore.geostats.porosity._fit import (
    FEWEST_FOR_A_LINE,
    Fitted,
    cross_validate,
    fit_interval,
    fit_regression,
    without_blind,
)
from petrocore.geostats.porosity._interval_model import IntervalModel
from petrocore.geostats.porosity._intervals import grid_intervals
from petrocore.geostats.porosity._realisations import Reader, Simulator, regression_reader, simulate_in_memory
from petrocore.geostats.porosity._scores import score_wells, verdict_of
from petrocore.geostats.porosity._summary import IntervalSummary, Line, PorositySummary
from petrocore.geostats.porosity._survey import Survey
from petrocore.geostats.porosity._tables import (
    interval_row,
    layer_table,
    map_table,
    rank_geobodies,
    variogram_row,
    well_cell_table,
)
from petrocore.geostats.porosity._volumes import WindowLine, impedance_doubt, impedance_error_at_wells
from petrocore.geostats.porosity._wells import TiedWell, at_seismic_samples, cells_drilled, place_path, well_cells
from petrocore.seismic.gridded import Traces
from petrocore.settings.porosity import PorositySettings

WHOLE_WINDOW = "whole window"


@dataclass(frozen=True)
class InvertedSurvey:
    """What the seismic brings to a porosity model."""

    name: str
    survey: Survey
    impedance: Traces
    """Absolute, in m/s x g/cm3, and 0 where there is none. An open SEG-Y file serves."""
    high_impedance: Traces
    """Its 90th percentile."""
    horizons: Mapping[str, Floats]
    """Shallowest first, as `petrocore.seismic.horizon_grids` gives them."""
    faults: pd.DataFrame | None = None
    """FAULT, STICK, X, Y and TWT."""


@dataclass(frozen=True)
class PorosityModel:
    """The tables are the `porosity` stage's, with some working columns. Without a grid the last five are empty."""

    summary: PorositySummary
    headline: str
    decisions: Sequence[Decision]
    window_line: WindowLine | None
    """What gives the volumes where there is no grid."""
    grids: Sequence[IntervalModel]
    body_ranks: Mapping[str, Indices]
    """By interval: the rank of each cell's geobody, or 0."""
    well_cells: pd.DataFrame
    scores: pd.DataFrame
    intervals: pd.DataFrame = field(default_factory=pd.DataFrame)
    variograms: pd.DataFrame = field(default_factory=pd.DataFrame)
    geobodies: pd.DataFrame = field(default_factory=pd.DataFrame)
    maps: pd.DataFrame = field(default_factory=pd.DataFrame)
    layers: pd.DataFrame = field(default_factory=pd.DataFrame)


def model_porosity(
    seismic: InvertedSurvey,
    wells: Sequence[TiedWell],
    settings: PorositySettings,
    *,
    untied_paths: Mapping[str, pd.DataFrame] | None = None,
    simulate: Simulator = simulate_in_memory,
) -> PorosityModel:
    """Low, middle and high effective porosity, as fractions, in each interval between two horizons.

        normal score of porosity = slopes . terms of ln(impedance) + the layer's mean + a residual field

    The residual is simulated sequentially, after Deutsch and Journel (1998), so that every realisation holds the logs.
    One Gaussian model serves an interval, so the horizons should bound one kind of rock; gas can be read as porosity.
    An interval with too few wells gets a straight line from impedance, and a survey without two horizons one line for
    its whole window. Each well is scored against a model that was fitted without it.

    ``untied_paths`` hold MD, X, Y and TVDSS of other wells, which only mark the geobodies that they drill.
    ``simulate`` decides where the realisations are made and kept, and changes no number.
    """
    samples = at_seismic_samples(wells, seismic.impedance.interval_ms)
    window_line = _fit_window_line(seismic, wells, without_blind(samples), settings)
    faults = seismic.survey.place_faults(seismic.faults)
    gridding = grid_intervals(seismic.survey, seismic.horizons, faults, seismic.impedance, settings)
    if gridding.intervals:
        fits = []
        for interval in gridding.intervals:
            log_impedance = interval.mean_logarithm(seismic.impedance)
            cells = well_cells(wells, interval, log_impedance)
            fits.append(fit_interval(interval, log_impedance, cells, window_line.regression))
        simulated = simulate(fits)
        paths = {name: place_path(path, seismic.survey) for name, path in (untied_paths or {}).items()}
        grids = []
        for fitted in fits:
            read = simulated.get(fitted.interval.name) or _read_regression(fitted, window_line)
            grids.append(_model_interval(seismic.survey, fitted, read, wells, paths))
        model = _with_grids(grids, settings)
    elif settings.method == "none" or gridding.any_switched_off:
        raise MissingDataError("Every interval is switched off, or lies outside the inversion's window.")
    else:
        model = _with_one_line(window_line, samples, seismic.name, settings)
    return replace(model, decisions=[*gridding.decisions, *model.decisions, *default_decisions(settings)])


def _fit_window_line(
    seismic: InvertedSurvey, wells: Sequence[TiedWell], samples: pd.DataFrame, settings: PorositySettings
) -> WindowLine:
    if len(samples) < FEWEST_FOR_A_LINE:
        names = ", ".join(well.name for well in wells if not well.blind)
        raise MissingDataError(
            f"The tied wells ({names}) have next to no effective porosity in the inversion's window."
        )
    error = impedance_error_at_wells(samples)
    return WindowLine(fit_regression(samples), seismic.impedance, seismic.high_impedance, error, settings.cutoff)


def _read_regression(fitted: Fitted, window_line: WindowLine) -> Reader:
    high_impedance = np.exp(fitted.interval.mean_logarithm(window_line.high_impedance))
    doubt = impedance_doubt(np.exp(fitted.log_impedance), high_impedance, window_line.error_at_wells)
    return regression_reader(fitted, doubt)


def _model_interval(
    survey: Survey, fitted: Fitted, read: Reader, wells: Sequence[TiedWell], untied_paths: Mapping[str, Floats]
) -> IntervalModel:
    depths = cell_depths(wells, fitted.interval)
    cell_volumes = fitted.interval.areas_m2[:, :, None] * np.diff(depths.bounds_m)
    cells = summarise_cells(fitted, read, cell_volumes)
    bodies = summarise_geobodies(fitted, read, cell_volumes, cells.middle)
    drilled = cells_drilled(wells, untied_paths, fitted.interval, depths.bounds_m)
    return IntervalModel(survey, fitted, depths, cells, bodies, drilled)


def _with_one_line(
    window_line: WindowLine, samples: pd.DataFrame, survey_name: str, settings: PorositySettings
) -> PorosityModel:
    regression = window_line.regression
    cells = cross_validate(samples).assign(INTERVAL=WHOLE_WINDOW, LAYER=1)
    scores = score_wells(cells)
    return PorosityModel(
        summary=PorositySummary(
            **dict(verdict_of(scores)),
            gridded=False,
            cutoff=settings.cutoff,
            correlation=regression.correlation,
            intervals={WHOLE_WINDOW: IntervalSummary(regression=Line.of(regression))},
        ),
        headline=f"regression only, for want of two horizons; correlation {regression.correlation:.2f}",
        decisions=[
            one_line_decision(regression, without_blind(samples), survey_name),
            *trust_decisions(WHOLE_WINDOW, regression.correlation, scores, simulated=False),
        ],
        window_line=replace(window_line, regression=regression.with_log_error(settings.log_error)),
        grids=[],
        body_ranks={},
        well_cells=cells,
        scores=scores,
    )


def _with_grids(grids: Sequence[IntervalModel], settings: PorositySettings) -> PorosityModel:
    by_name = {grid.interval.name: grid for grid in grids}
    rows = [interval_row(grid) for grid in grids]
    cells = pd.concat([well_cell_table(grid) for grid in grids], ignore_index=True)
    scores = score_wells(cells)
    geobodies, ranks = rank_geobodies(grids)
    variograms = [variogram_row(name, grid.fitted.model) for name, grid in by_name.items() if grid.fitted.model]

    decisions = [decision for grid in grids for decision in interval_decisions(grid)]
    for row, (name, grid) in zip(rows, by_name.items(), strict=True):
        own_scores = scores[scores["INTERVAL"] == name]
        decisions += trust_decisions(name, row["correlation"], own_scores, simulated=grid.fitted.model is not None)
    summary = PorositySummary(
        **dict(verdict_of(scores)),
        gridded=True,
        cutoff=settings.cutoff,
        realisations=settings.realisations,
        intervals={name: grid.summary() for name, grid in by_name.items()},
    )
    return PorosityModel(
        summary=summary,
        headline=_headline(grids, geobodies, summary),
        decisions=decisions,
        window_line=None,
        grids=grids,
        body_ranks=ranks,
        well_cells=cells,
        scores=scores,
        intervals=pd.DataFrame(rows),
        variograms=pd.DataFrame(variograms),
        geobodies=geobodies,
        maps=pd.concat([map_table(by_name[name], ranks[name]) for name in by_name], ignore_index=True),
        layers=pd.concat([layer_table(by_name[name], ranks[name]) for name in by_name], ignore_index=True),
    )


def _headline(grids: Sequence[IntervalModel], geobodies: pd.DataFrame, summary: PorositySummary) -> str:
    methods = " and ".join(sorted({grid.fitted.method for grid in grids}))
    undrilled = (~geobodies["drilled"]).sum()
    headline = f"{methods} in {', '.join(summary.intervals)}; {len(geobodies)} geobodies, {undrilled} undrilled"
    if summary.error is not None:
        headline += f"; error {summary.error:.3f} at wells left out, {summary.inside:.0%} within low to high"
    return headline
