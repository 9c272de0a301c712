"""Fit the field's model of facies, if the settings ask for one, and then give each well its facies."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from expectations.facies import (
    BLIND_SCORE,
    CENTRES,
    CLASSES,
    CLUSTERS,
    CURVES_USED,
    LEARNED,
    LOGS,
    METRES,
    PROBABILITIES,
    SAND_BODIES,
    SCORES,
    SUCCESSIONS,
)
from expectations.ingest import LITHOLOGY, WELL_HEADER
from expectations.ingest import LOGS as RAW_LOGS
from expectations.qc import GAMMA_RAY
from expectations.qc import LOGS as QC_LOGS
from petrocore.engine import Context, Output, field_task, well_task
from petrocore.facies import INPUT_COLUMNS, FaciesWell, LabelSources, classify_well, fit_field_model, label_columns
from petrocore.qc import FieldGammaRay
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.settings.qc import QcSettings
from tasks.ingest import ingest
from tasks.qc import field_qc, qc

_SETTINGS = ["facies", "qc.normalise_gamma_ray", "petrophysics.neutron_matrix"]
_Value = TypeVar("_Value")


@field_task(
    needs=[qc],
    uses=[ingest, field_qc],
    settings=_SETTINGS,
    facts=["well.blind"],
    writes=[CLASSES, SCORES, CENTRES, SUCCESSIONS, LEARNED, CLUSTERS],
)
def facies_model(context: Context) -> Output:
    """Learn facies from labels and score them on wells left out, or cluster the logs."""
    model = fit_field_model(
        _ReadOnDemand(context.each(qc), partial(_read_well, context)),
        context.scoped(FaciesSettings),
        _field_gamma_ray(context),
        blind={name for name in context.each(qc) if context.well(name).blind},
        label_sources=_ReadOnDemand(context.each(ingest), partial(_read_label_sources, context)),
    )
    tables = {CLASSES: model.classes, SCORES: model.scores, CENTRES: model.centres, SUCCESSIONS: model.successions}
    documents = {LEARNED: model.learned, CLUSTERS: model.clusters}
    return Output(tables, documents, model.decisions, model.summary)


@well_task(
    needs=[qc, ingest],
    uses=[field_qc, facies_model],
    settings=_SETTINGS,
    facts=["well.blind"],
    writes=[LOGS, PROBABILITIES, SAND_BODIES, CURVES_USED, METRES, BLIND_SCORE],
)
def facies(context: Context) -> Output:
    """Give each depth a facies and a lithology, and each sand body its gamma-ray shape."""
    model = context.optional(facies_model)
    well = classify_well(
        _read_well(context, context.subject),
        context.scoped(FaciesSettings),
        _field_gamma_ray(context),
        learned=model.document(LEARNED) if model and model.has(LEARNED) else None,
        clusters=model.document(CLUSTERS) if model and model.has(CLUSTERS) else None,
        successions=model.optional_table(SUCCESSIONS) if model else None,
        blind=context.well().blind,
    )
    tables = {LOGS: well.logs, PROBABILITIES: well.probabilities, SAND_BODIES: well.sand_bodies}
    documents = {CURVES_USED: well.curves_used, METRES: well.metres, BLIND_SCORE: well.blind_score}
    return Output(tables, documents, well.decisions, well.summary)


def _read_well(context: Context, name: str) -> FaciesWell:
    ingested = context.each(ingest)[name]
    labels = label_columns(context.scoped(FaciesSettings))
    return FaciesWell(
        name,
        logs=context.each(qc)[name].table(QC_LOGS, INPUT_COLUMNS),
        header=ingested.document(WELL_HEADER),
        raw_logs=ingested.table(RAW_LOGS, labels) if labels else None,
        described=ingested.optional_table(LITHOLOGY),
        normalise_gamma_ray=context.settings(QcSettings, well=name).normalise_gamma_ray,
        neutron_matrix=context.settings(PetrophysicsSettings, well=name).neutron_matrix,
    )


def _read_label_sources(context: Context, name: str) -> LabelSources:
    ingested = context.each(ingest)[name]
    return LabelSources(frozenset(ingested.document(WELL_HEADER).curves), described=ingested.has(LITHOLOGY))


def _field_gamma_ray(context: Context) -> FieldGammaRay | None:
    compared = context.optional(field_qc)
    return compared.document(GAMMA_RAY) if compared else None


@dataclass(frozen=True)
class _ReadOnDemand(Mapping[str, _Value]):
    """A large field does not fit in memory, and a model is fitted to only some of its wells."""

    wells: Collection[str]
    read: Callable[[str], _Value]

    def __getitem__(self, well: str) -> _Value:
        return self.read(well)

    def __iter__(self) -> Iterator[str]:
        return iter(self.wells)

    def __len__(self) -> int:
        return len(self.wells)
