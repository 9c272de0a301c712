"""The porosity stage, and what it loads."""

from functools import partial

import pandas as pd

from expectations.inversion import AT_WELLS, INVERSION
from expectations.petrophysics.evaluation import LOGS
from expectations.porosity import GEOBODIES, INTERVALS, LAYERS, MAPS, SCORES, SUMMARY, TILES, VARIOGRAMS, WELL_CELLS
from expectations.qc import PATH
from expectations.seismic import FAULTS, HORIZONS, SURVEY, TRACES
from expectations.ties import TIES, TIME_DEPTH
from petrocore.engine import Context, Output, survey_task
from petrocore.errors import MissingDataError
from petrocore.formats.segy import open_segy
from petrocore.geostats.porosity import InvertedSurvey, Survey, TiedWell, model_porosity, unused_wells
from petrocore.seismic import horizon_grids
from petrocore.settings.porosity import PorositySettings
from petrocore.store.artifact import RESULTS
from petrocore.store.schema import Table
from tasks.inversion import inversion
from tasks.petrophysics import petrophysics
from tasks.porosity._grids import write_grids
from tasks.porosity._simulation import simulate_on_workers
from tasks.porosity._volumes import write_volumes
from tasks.qc import qc
from tasks.seismic import seismic
from tasks.ties import tie


@survey_task(
    needs=[seismic, inversion],
    uses=[qc, petrophysics, tie],
    settings=["porosity"],
    facts=["well.blind"],
    writes=[TILES, INTERVALS, WELL_CELLS, SCORES, VARIOGRAMS, GEOBODIES, MAPS, LAYERS, SUMMARY],
    fans_out=True,
)
def porosity(context: Context) -> Output:
    """Simulates effective porosity between the horizons, guided by impedance, and finds and ranks its geobodies."""
    settings = context.settings(PorositySettings)
    if settings.method == "none" and not settings.intervals:
        raise MissingDataError('porosity.method is "none".')
    if not context.input(inversion).document(INVERSION).absolute:
        raise MissingDataError(
            "Its impedance is only relative, and gives no porosity: no well but blind ones, if any, has a tie to it."
        )
    survey = _survey(context)
    impedance = open_segy(context.input(inversion).folder / RESULTS / "impedance.sgy")
    high_impedance = open_segy(context.input(inversion).folder / RESULTS / "impedance_high.sgy")
    horizons = horizon_grids(context.input(seismic).optional_table(HORIZONS), survey.grid)
    faults = context.input(seismic).optional_table(FAULTS)
    wells = _tied_wells(context, survey)

    model = model_porosity(
        InvertedSurvey(context.subject, survey, impedance, high_impedance, horizons, faults),
        wells,
        settings,
        untied_paths=_untied_paths(context, wells),
        simulate=partial(simulate_on_workers, context),
    )

    write_grids(context.folder / RESULTS / "grid", model, settings)
    tables = {
        TILES: write_volumes(context, model, survey.grid, like=impedance),
        INTERVALS: model.intervals,
        WELL_CELLS: model.well_cells,
        SCORES: model.scores,
        VARIOGRAMS: model.variograms,
        GEOBODIES: model.geobodies,
        MAPS: model.maps,
        LAYERS: model.layers,
    }
    decisions = [*model.decisions, *unused_wells(wells, evaluated=context.each(petrophysics))]
    return Output(_as_declared(tables), {SUMMARY: model.summary}, decisions, model.headline)


def _survey(context: Context) -> Survey:
    shape = context.input(seismic).document(SURVEY)
    return Survey.of(context.input(seismic).table(TRACES), shape.row_spacing_m, shape.column_spacing_m)


def _tied_wells(context: Context, survey: Survey) -> list[TiedWell]:
    """Those of the inversion, in order of name."""
    wells = []
    for key, impedance in context.input(inversion).table(AT_WELLS).groupby("WELL", sort=True):
        name = str(key)
        evaluated = context.each(petrophysics).get(name)
        time_depth = context.each(tie)[name].table(TIME_DEPTH)
        ties = context.each(tie)[name].table(TIES)
        well = TiedWell.of(
            name,
            survey,
            logs=evaluated.table(LOGS, ["MD", "PHIE"]) if evaluated else None,
            time_depth=time_depth[time_depth["SURVEY"] == context.subject],
            impedance=impedance,
            tie_distance_m=ties["distance_m"][ties["SURVEY"] == context.subject].max(),
            blind=context.well(name).blind,
        )
        wells.append(well)
    return wells


def _untied_paths(context: Context, tied: list[TiedWell]) -> dict[str, pd.DataFrame]:
    tied_names = {well.name for well in tied}
    return {name: checked.table(PATH) for name, checked in context.each(qc).items() if name not in tied_names}


def _as_declared(tables: dict[Table, pd.DataFrame]) -> dict[Table, pd.DataFrame]:
    """Without the empty tables, and without the working columns."""
    return {
        table: frame.reindex(columns=[column.name for column in table.columns])
        for table, frame in tables.items()
        if len(frame)
    }
