"""Invert each survey to acoustic impedance, and map the result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from expectations.inversion import (
    AT_WELLS,
    IMPEDANCE_UNIT,
    INVERSION,
    MAPS,
    MAPS_SUMMARY,
    PICKED_HORIZONS,
    SCORES,
    TILES,
)
from expectations.seismic import HORIZONS, SURVEY, TRACES
from expectations.ties import AT_WELL, TIES, WAVELETS
from petrocore.common.arrays import Floats
from petrocore.engine import Context, Output, survey_task
from petrocore.formats.segy import SegyFile, create_segy_like, open_segy, write_traces
from petrocore.seismic import SurveyToInvert, WellTie, invert_survey, map_impedance
from petrocore.seismic.inversion import ImpedanceVolume, InvertedTile, TileStatistics
from petrocore.seismic.surfaces import Tile
from petrocore.settings.inversion import InversionSettings
from petrocore.store.artifact import RESULTS, SCRATCH
from petrocore.store.disk import file_stem, replacing
from petrocore.volumes import create_once, run_tiles, volume_path
from tasks.seismic import CONDITIONED_FACTS, CONDITIONED_SETTINGS, conditioning, open_conditioned, seismic
from tasks.ties import tie

_MAP_SETTINGS = ["inversion.picks", "inversion.maps"]
_INVERSION_SETTINGS = [f"inversion.{key}" for key in InversionSettings.model_fields if key not in ("picks", "maps")]

_DESCRIPTIONS: Mapping[ImpedanceVolume, str] = {
    "impedance": f"Acoustic impedance, in {IMPEDANCE_UNIT}.",
    "background": f"Background impedance from the wells, in {IMPEDANCE_UNIT}.",
    "residual": "The seismic less the synthetic of the inverted impedance.",
    "impedance_low": f"Low impedance (10th percentile), in {IMPEDANCE_UNIT}.",
    "impedance_high": f"High impedance (90th percentile), in {IMPEDANCE_UNIT}.",
    "relative_impedance": "Relative impedance, scaled to an RMS of about 1. No well is tied.",
}


@survey_task(
    needs=[seismic, conditioning],
    uses=[tie],
    settings=[*_INVERSION_SETTINGS, *CONDITIONED_SETTINGS],
    facts=[*CONDITIONED_FACTS, "survey.window_ms", "well.blind"],
    writes=[TILES, AT_WELLS, SCORES, INVERSION],
    fans_out=True,
)
def inversion(context: Context) -> Output:
    """Builds a background from the tied wells, inverts the seismic to impedance, and scores it blind at each well."""
    geometry = context.input(seismic)
    shape = geometry.document(SURVEY)
    segy = open_conditioned(context, context.subject)
    survey = SurveyToInvert(
        name=context.subject,
        seismic=segy,
        traces=geometry.table(TRACES, ["TRACE", "ROW", "COLUMN", "DEAD"]),
        horizons=geometry.optional_table(HORIZONS),
        row_spacing_m=shape.row_spacing_m,
        column_spacing_m=shape.column_spacing_m,
        window_ms=context.survey().window_ms,
    )
    ties = {well: _tie_of(context, well) for well in context.each(tie)}
    inverted = invert_survey(survey, ties, context.settings(InversionSettings), _SegyWorkers(context, segy))
    tables = {TILES: inverted.tiles, AT_WELLS: inverted.at_wells, SCORES: inverted.scores}
    return Output(
        {table: rows for table, rows in tables.items() if rows is not None},
        {INVERSION: inverted.summary},
        inverted.decisions,
        inverted.headline,
    )


@survey_task(needs=[inversion, seismic], settings=_MAP_SETTINGS, writes=[MAPS, PICKED_HORIZONS, MAPS_SUMMARY])
def maps(context: Context) -> Output:
    """Picks horizons on the impedance from seed points, and extracts maps along and between horizons."""
    geometry = context.input(seismic)
    inverted = context.input(inversion)
    absolute = inverted.document(INVERSION).absolute
    mapped = map_impedance(
        context.subject,
        open_segy(volume_path(inverted.folder / RESULTS, "impedance" if absolute else "relative_impedance")),
        geometry.table(TRACES),
        geometry.optional_table(HORIZONS),
        context.settings(InversionSettings),
        absolute=absolute,
    )
    if mapped.picked_horizons is not None:
        _write_horizons(context.folder / RESULTS, mapped.picked_horizons)
    tables = {MAPS: mapped.maps, PICKED_HORIZONS: mapped.picked_horizons}
    return Output(
        {table: rows for table, rows in tables.items() if rows is not None},
        {MAPS_SUMMARY: mapped.summary},
        mapped.decisions,
        f"maps: {len(mapped.summary.maps)}; horizons picked: {len(mapped.summary.picked)}",
    )


def _tie_of(context: Context, well: str) -> WellTie | None:
    """None if the well attempted no tie to this survey."""
    artifact = context.each(tie)[well]
    ties = artifact.optional_table(TIES)
    if ties is None or context.subject not in set(ties["SURVEY"]):
        return None
    row = ties[ties["SURVEY"] == context.subject].iloc[0]
    at_well = artifact.table(AT_WELL, ["SURVEY", "TWT", "TRACE", "AI"])
    return WellTie(
        accepted=bool(row["accepted"]),
        correlation=float(row["correlation"]),
        at_well=at_well[at_well["SURVEY"] == context.subject],
        wavelet=np.array(artifact.document(WAVELETS)[context.subject].samples),
        blind=context.well(well).blind,
    )


def _write_horizons(folder: Path, picks: pd.DataFrame) -> None:
    """In the form that the survey's own horizons may take, so that a picked one can guide the next run."""
    folder.mkdir(exist_ok=True)
    for name, rows in picks.groupby("HORIZON"):
        points = rows[["INLINE", "CROSSLINE", "X", "Y", "TWT"]].dropna(axis="columns")
        path = folder / f"{file_stem(str(name))}.xyz"
        points.to_csv(path, sep=" ", index=False, float_format="%.2f", lineterminator="\n")


@dataclass(frozen=True)
class _SegyWorkers:
    """The `TileWorkers` of a run: tiles are spread over its workers, written as SEG-Y, and resumed if interrupted."""

    context: Context
    source: SegyFile

    def share(self, name: str, values: Floats) -> Callable[[], Floats]:
        path = self.context.folder / SCRATCH / f"{name}.npy"
        path.parent.mkdir(exist_ok=True)
        np.save(path, values)
        return partial(np.load, path, mmap_mode="r")

    def collect(self, name: str, work: Callable[[Tile], Floats], tiles: Sequence[Tile]) -> Iterable[Floats]:
        folder = self.context.folder / SCRATCH / name
        folder.mkdir(parents=True, exist_ok=True)
        run_tiles(self.context, name, partial(_save_array, work, folder), tiles, writes=[])
        return (np.load(folder / f"{tile.number}.npy") for tile in tiles)

    def fill(
        self,
        volumes: Sequence[ImpedanceVolume],
        window: slice,
        work: Callable[[Tile], InvertedTile],
        tiles: Sequence[Tile],
    ) -> Sequence[TileStatistics]:
        paths = {name: volume_path(self.context.folder / RESULTS, name) for name in volumes}
        create = partial(create_segy_like, like=self.source, first=window.start, last=window.stop)
        for name, path in paths.items():
            create_once(path, partial(create, description=_DESCRIPTIONS[name]))
        write = partial(_write_inverted, work, paths)
        return run_tiles(self.context, "inversion", write, tiles, writes=list(paths.values()))


def _save_array(work: Callable[[Tile], Floats], folder: Path, tile: Tile) -> TileStatistics:
    values = work(tile)
    with replacing(folder / f"{tile.number}.npy") as path, path.open("wb") as file:
        np.save(file, values)
    return {}


def _write_inverted(
    work: Callable[[Tile], InvertedTile], paths: Mapping[ImpedanceVolume, Path], tile: Tile
) -> TileStatistics:
    inverted = work(tile)
    for name, traces in inverted.volumes.items():
        write_traces(paths[name], tile.core_traces, traces)
    return inverted.statistics
