"""Formation evaluation: each well's picks, the field's parameters, each well's curves, and its net and pay."""

from dataclasses import asdict

import pandas as pd

from expectations import ingest as ingested
from expectations.facies import LOGS as FACIES_LOGS
from expectations.petrophysics.evaluation import (
    CORE,
    FIELD_LINES,
    FIELD_PARAMETERS,
    FIELD_WATER,
    LOGS,
    WATER_READINGS,
    WELL_LINES,
    WELL_PARAMETERS,
    WELL_PICKS,
)
from expectations.petrophysics.pay import BEDS, NET_AND_PAY, ZONES
from expectations.qc import LOGS as QC_LOGS
from expectations.qc import PATH
from expectations.qc import ZONES as QC_ZONES
from petrocore.engine import Context, Output, field_task, well_task
from petrocore.petrophysics import (
    FACIES_READ,
    LOGS_READ,
    FieldParameters,
    Stratigraphy,
    WellData,
    WellPicks,
    evaluate_formation,
    gather_field,
    pick_well,
    sum_pay,
)
from petrocore.settings.pay import PaySettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from tasks.facies import facies
from tasks.ingest import ingest
from tasks.qc import qc


@well_task(
    needs=[ingest, qc], uses=[facies], settings=["petrophysics"], writes=[WELL_LINES, WATER_READINGS, WELL_PICKS]
)
def picks(context: Context) -> Output:
    """Read what this well alone says of baselines, shale, temperature, formation water and core."""
    well = pick_well(_well_data(context), context.scoped(PetrophysicsSettings))
    water = pd.DataFrame(map(asdict, well.water)) if well.water else None
    summary = f"{len(well.water)} readings of Rw, {len(well.plugs)} plugs with porosity and permeability"
    return Output({WELL_LINES: _lines_table(well), WATER_READINGS: water}, {WELL_PICKS: well}, summary=summary)


@field_task(
    needs=[picks],
    settings=["petrophysics.facies"],
    facts=["well.blind"],
    writes=[FIELD_LINES, FIELD_WATER, FIELD_PARAMETERS],
)
def field_parameters(context: Context) -> Output:
    """Gather Rw, baselines, shale points and permeability fits, for wells that lack their own."""
    wells = {name: artifact.document(WELL_PICKS) for name, artifact in context.each(picks).items()}
    blind = [name for name in wells if context.well(name).blind]
    field = gather_field(wells, context.scoped(PetrophysicsSettings), blind)
    tables = {FIELD_LINES: _lines_table(field.parameters), FIELD_WATER: field.water}
    return Output(tables, {FIELD_PARAMETERS: field.parameters}, field.decisions, field.summary)


@well_task(
    needs=[ingest, qc], uses=[facies, field_parameters], settings=["petrophysics"], writes=[LOGS, CORE, WELL_PARAMETERS]
)
def petrophysics(context: Context) -> Output:
    """Find shale volume, porosity, water saturation and permeability."""
    field = context.optional(field_parameters)
    lent = field.document(FIELD_PARAMETERS) if field else None
    evaluation = evaluate_formation(_well_data(context), context.scoped(PetrophysicsSettings), lent)
    tables = {LOGS: evaluation.logs, CORE: evaluation.core}
    return Output(tables, {WELL_PARAMETERS: evaluation.parameters}, evaluation.decisions, evaluation.summary)


@well_task(needs=[ingest, qc, petrophysics], uses=[facies], settings=["pay"], writes=[ZONES, NET_AND_PAY, BEDS])
def pay(context: Context) -> Output:
    """Apply the cut-offs, and sum net and pay by zone with their uncertainty."""
    checked = context.input(qc)
    classified = context.optional(facies)
    stratigraphy = Stratigraphy(
        samples=checked.table(QC_LOGS, ["MD", "TVD", "ZONE"]),
        path=checked.table(PATH, ["MD", "TVD"]),
        zones=checked.optional_table(QC_ZONES),
        described=context.input(ingest).optional_table(ingested.LITHOLOGY),
        facies=classified.table(FACIES_LOGS, ["FACIES"]) if classified else None,
    )
    evaluated = context.input(petrophysics)
    well = sum_pay(
        evaluated.table(LOGS), evaluated.document(WELL_PARAMETERS), stratigraphy, context.scoped(PaySettings)
    )
    zones = well.zones.reindex(columns=[column.name for column in ZONES.columns])
    return Output(
        {ZONES: zones, NET_AND_PAY: well.logs, BEDS: well.beds}, decisions=well.decisions, summary=well.summary
    )


def _well_data(context: Context) -> WellData:
    files = context.input(ingest)
    classified = context.optional(facies)
    return WellData(
        name=context.subject,
        logs=context.input(qc).table(QC_LOGS, LOGS_READ),
        header=files.document(ingested.WELL_HEADER),
        facies=classified.table(FACIES_LOGS, FACIES_READ) if classified else None,
        core=files.optional_table(ingested.CORE),
    )


def _lines_table(picked: WellPicks | FieldParameters) -> pd.DataFrame:
    lines = picked.gamma_ray
    row = {
        "GR_CLEAN": lines.clean if lines else None,
        "GR_SHALE": lines.shale if lines else None,
        "TEMPERATURE_GRADIENT": picked.temperature_gradient,
    }
    return pd.DataFrame([row], dtype=float)
