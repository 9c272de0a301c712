"""Model effective porosity between the wells, guided by the impedance, and find its geobodies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.engine.context import RESULTS, Context
from petrocore.engine.stage import Output, Stage
from petrocore.errors import MissingDataError
from petrocore.formats.segy import SegyFile, open_segy
from petrocore.geostats import Regression
from petrocore.settings.porosity import PorositySettings
from tasks.porosity._porosity_decisions import common_decisions, interval_decisions, trust_decisions, verdict_of
from tasks.porosity._porosity_ensemble import regression_reader, simulate_intervals, summarise
from tasks.porosity._porosity_fit import (
    FEWEST_CELLS,
    error_at_wells,
    fit_interval,
    fit_regression,
    impedance_doubt,
    predicted,
    scores_of,
)
from tasks.porosity._porosity_grid import Interval, Survey, build_intervals
from tasks.porosity._porosity_results import Modelled, column_areas
from tasks.porosity._porosity_tables import TABLES
from tasks.porosity._porosity_volumes import StoredInterval, from_grid, from_regression, write_volumes
from tasks.porosity._porosity_wells import (
    TiedWell,
    at_samples,
    cell_depths,
    cells_drilled,
    tied_wells,
    untied_paths,
    well_cells,
)

WHOLE_WINDOW = "whole window"


@dataclass(frozen=True)
class Evidence:
    survey: Survey
    impedance: SegyFile
    high_impedance: SegyFile
    wells: Sequence[TiedWell]
    samples: pd.DataFrame
    """Logged porosity beside the impedance, at the seismic's samples."""
    regression: Regression
    impedance_error: float


def model_porosity(context: Context) -> Output:
    settings = context.settings(PorositySettings)
    if settings.method == "none" and not settings.intervals:
        raise MissingDataError('porosity.method is "none".')
    evidence, about_wells = _evidence(context)
    intervals, about_grid = build_intervals(context.input("seismic"), evidence.survey, evidence.impedance, settings)
    if intervals:
        output = _on_grid(context, evidence, intervals, settings)
    elif settings.method == "none" or any(decision.value == "none" for decision in about_grid):
        raise MissingDataError("Every interval is switched off, or lies outside the inversion's window.")
    else:
        output = _without_grid(context, evidence, settings)
    declared = {table.name: [column.name for column in table.columns] for table in TABLES}
    tables = {name: table.reindex(columns=declared[name]) for name, table in output.tables.items() if len(table)}
    return replace(
        output, tables=tables, decisions=[*about_grid, *output.decisions, *common_decisions(settings), *about_wells]
    )


def _evidence(context: Context) -> tuple[Evidence, list[Decision]]:
    inversion = context.input("inversion")
    if not inversion.document("inversion")["absolute"]:
        raise MissingDataError(
            "Its impedance is only relative, and gives no porosity: no well but blind ones, if any, has a tie to it."
        )
    impedance, high = (open_segy(inversion.folder / RESULTS / f"impedance{end}.sgy") for end in ("", "_high"))
    survey = Survey.of(context.input("seismic"))
    wells, decisions = tied_wells(context, survey)
    samples = at_samples(wells, impedance.interval_ms).rename(columns={"IMPEDANCE": "BLIND_IMPEDANCE"})
    own = samples[~samples["BLIND"]]
    if len(own) < FEWEST_CELLS:
        names = ", ".join(well.name for well in wells if not well.blind)
        raise MissingDataError(
            f"The tied wells ({names}) have next to no effective porosity in the inversion's window."
        )
    return Evidence(survey, impedance, high, wells, samples, fit_regression(own), error_at_wells(own)), decisions


def _without_grid(context: Context, evidence: Evidence, settings: PorositySettings) -> Output:
    regression, own = evidence.regression, evidence.samples[~evidence.samples["BLIND"]]
    source = partial(
        from_regression,
        regression.with_log_error(settings.log_error),
        evidence.impedance,
        evidence.high_impedance,
        evidence.impedance_error,
        settings.cutoff,
    )
    tiles = write_volumes(context, evidence.survey.grid, evidence.impedance, source, f"{settings.cutoff:g}")
    cells = predicted(evidence.samples, None, True).assign(INTERVAL=WHOLE_WINDOW, LAYER=1)
    scores = scores_of(cells)
    reason = (
        "no interval between two horizons lies in the inversion's window, so there is no grid, map or geobody. One "
        f"line serves every rock: porosity = {regression.intercept:.3f} {regression.slope:+.3g} x impedance, from "
        f"{', '.join(own['WELL'].unique())} between {own['TWT'].min():.0f} and {own['TWT'].max():.0f} ms. It is "
        "untested above and below, and misreads shale and gas"
    )
    decisions = [Decision("method", "regression", reason, "assumed", f"seismic.{context.subject}.horizons", (), True)]
    decisions += trust_decisions(WHOLE_WINDOW, regression.correlation, scores, simulated=False)
    line = {"intercept": regression.intercept, "slope": regression.slope}
    document = verdict_of(scores) | {"gridded": False, "cutoff": settings.cutoff, "correlation": regression.correlation}
    document["intervals"] = {WHOLE_WINDOW: {"regression": line}}
    summary = f"regression only, for want of two horizons; correlation {regression.correlation:.2f}"
    return Output({"tiles": tiles, "well_cells": cells, "scores": scores}, {"porosity": document}, decisions, summary)


def _model_intervals(
    context: Context, evidence: Evidence, intervals: Sequence[Interval]
) -> tuple[list[Modelled], list[Decision]]:
    fits = []
    for interval in intervals:
        log_impedance = interval.upscale(evidence.impedance)
        cells = well_cells(evidence.wells, interval, log_impedance)
        fits.append(fit_interval(interval, log_impedance, cells, evidence.regression))
    readers, untied = simulate_intervals(context, fits), untied_paths(context, evidence.survey, evidence.wells)
    modelled, decisions = [], []
    for fitted in fits:
        interval = fitted.interval
        if not (read := readers.get(interval.name)):
            middle, high = np.exp(fitted.log_impedance), np.exp(interval.upscale(evidence.high_impedance))
            read = regression_reader(fitted, impedance_doubt(middle, high, evidence.impedance_error))
        depths, velocities, measured = cell_depths(evidence.wells, interval)
        ensemble = summarise(fitted, read, column_areas(evidence.survey, interval)[:, :, None] * np.diff(depths))
        drilled = cells_drilled(evidence.wells, untied, interval, depths)
        modelled.append(Modelled(evidence.survey, fitted, ensemble, depths, velocities, drilled))
        decisions += interval_decisions(modelled[-1], measured_velocity=measured)
    return modelled, decisions


def _on_grid(context: Context, evidence: Evidence, intervals: Sequence[Interval], settings: PorositySettings) -> Output:
    modelled, decisions = _model_intervals(context, evidence, intervals)
    stored = [StoredInterval.of(context, each.interval, each.ensemble.cells) for each in modelled]
    cutoffs = {interval.name: f"{interval.settings.cutoff:g}" for interval in intervals}
    cutoff = ", ".join(f"{value} in {name}" for name, value in cutoffs.items())
    source = partial(from_grid, stored, evidence.impedance)
    tiles = write_volumes(context, evidence.survey.grid, evidence.impedance, source, cutoff)

    bodies = pd.concat([each.geobodies() for each in modelled], ignore_index=True)
    bodies["rank"] = bodies["pore_volume_m3"].rank(method="first", ascending=False).astype(int)
    ranks = [np.append(0, bodies["rank"][bodies["INTERVAL"] == interval.name]) for interval in intervals]
    for each, own in zip(modelled, ranks, strict=True):
        each.export(context.folder / RESULTS / "grid", own, settings.export)
    cells = pd.concat([each.well_cells() for each in modelled], ignore_index=True)
    scores, rows = scores_of(cells), [each.row() for each in modelled]
    for row in rows:
        own_scores, simulated = scores[scores["INTERVAL"] == row["INTERVAL"]], row["method"] != "regression"
        decisions += trust_decisions(row["INTERVAL"], row["correlation"], own_scores, simulated=simulated)
    tables = {
        "tiles": tiles,
        "intervals": pd.DataFrame(rows),
        "well_cells": cells,
        "scores": scores,
        "variograms": pd.DataFrame([fit for each in modelled if (fit := each.variogram())]),
        "geobodies": bodies.sort_values("rank", ignore_index=True),
        "maps": pd.concat(map(Modelled.maps, modelled, ranks), ignore_index=True),
        "layers": pd.concat(map(Modelled.layers, modelled, ranks), ignore_index=True),
    }
    verdict = verdict_of(scores)
    document = verdict | {"gridded": True, "cutoff": settings.cutoff, "realisations": settings.realisations}
    document["intervals"] = {each.interval.name: each.document() for each in modelled}
    methods = " and ".join(sorted({row["method"] for row in rows}))
    summary = f"{methods} in {', '.join(cutoffs)}; {len(bodies)} geobodies, {(~bodies['drilled']).sum()} undrilled"
    if verdict["error"] is not None:
        summary += f"; error {verdict['error']:.3f} at wells left out, {verdict['inside']:.0%} within low to high"
    return Output(tables, {"porosity": document}, decisions, summary)


STAGE = Stage(
    "porosity",
    "survey",
    "Simulates effective porosity between the horizons, guided by impedance, and finds and ranks its geobodies.",
    model_porosity,
    TABLES,
    needs=("seismic", "inversion"),
    uses=("qc", "petrophysics", "tie"),
    settings=("porosity",),
    facts=("well.blind",),
    fans_out=True,
)
