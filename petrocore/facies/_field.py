"""The whole of the field's facies: a model learned from labels, or clusters of the logs, or both."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.curves import OTHER_PREFIX
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError, SettingsError
from petrocore.facies._curves import FACIES
from petrocore.facies._documents import ClusteredFacies, LearnedFacies
from petrocore.facies._field_clusters import cluster_field
from petrocore.facies._field_learning import learn_field
from petrocore.facies._inputs import FaciesWell, LabelSources, facies_layers
from petrocore.facies._modelled import field_successions
from petrocore.facies._prepared import PreparedWell, prepare_well
from petrocore.qc import FieldGammaRay
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Scoped

_MOST_WELLS = 80
"""Bounds the cost of reading and preparing wells in a large field."""
_CURVES_LISTED = 30


@dataclass(frozen=True)
class FieldModel:
    """The field's models of facies. Each part is None unless the settings ask for its method."""

    learned: LearnedFacies | None
    classes: pd.DataFrame | None
    """FACIES and SHARE of each label learned."""
    scores: pd.DataFrame | None
    """WELL, SAMPLES, ACCURACY and COMMONEST of each well while it was left out."""
    clusters: ClusteredFacies | None
    centres: pd.DataFrame | None
    """The logs at the centre of each cluster, with its FACIES, LITHOLOGY and SHARE."""
    successions: pd.DataFrame | None
    """For the model of the rock: each SUCCESSION, with its SHARE of the field."""
    decisions: tuple[Decision, ...]
    summary: str


def fit_field_model(
    wells: Mapping[str, FaciesWell],
    settings: Scoped[FaciesSettings],
    field_gamma_ray: FieldGammaRay | None = None,
    *,
    blind: Collection[str] = (),
    label_sources: Mapping[str, LabelSources] | None = None,
) -> FieldModel:
    """Learn facies from labels and score them on wells left out, or cluster the logs, as the settings ask.

    `field_gamma_ray` comes from `petrocore.qc.check_field`. Nothing is fitted to a `blind` well. Raises
    `MissingDataError` where the settings need no model, or the wells cannot give one.

    `wells` may read each well as it is asked for. Given the `label_sources` of every well, it is asked only for those
    that are fitted to, and one at a time.
    """
    scopes = {(None, None)} | {(layer.well, layer.zone) for layer in facies_layers(settings)}
    methods = {settings.at(well=well, zone=zone).chosen_method for well, zone in scopes}
    if not methods & {"model", "learned", "clusters"}:
        raise MissingDataError("Facies need no model: to learn them, set facies.labels or facies.method.")
    sighted = [name for name in wells if name not in blind]
    if not sighted:
        raise MissingDataError("Every well is blind, so there is none to fit facies to.")

    def prepared(names: list[str]) -> Iterator[PreparedWell]:
        return (prepare_well(wells[name], settings, field_gamma_ray or FieldGammaRay()) for name in names)

    learning = clustering = successions = None
    decisions: list[Decision] = []
    if "learned" in methods:
        if label_sources is None:
            label_sources = {name: LabelSources.of(well) for name, well in wells.items()}
        labelled = _labelled_wells(sighted, label_sources, settings, zones={zone for _, zone in scopes})
        names, thinning = _few_enough(labelled, "learned from")
        learning = learn_field(prepared(names), len(names), settings.at())
        decisions += [*thinning, *learning.decisions]
    if "clusters" in methods:
        names, thinning = _few_enough(sighted, "clustered")
        clustering = cluster_field(prepared(names), len(names), settings.at())
        decisions += [*thinning, *clustering.decisions]
    summaries = [part.summary for part in (learning, clustering) if part]
    if "model" in methods:
        names, thinning = _few_enough(sighted, "asked what rock is usual")
        successions = field_successions(prepared(names))
        decisions += thinning
        shares = zip(successions["SUCCESSION"], successions["SHARE"], strict=True)
        summaries.append(", ".join(f"{share:.0%} {name}" for name, share in shares))
    return FieldModel(
        learned=learning.learned if learning else None,
        classes=learning.classes if learning else None,
        scores=learning.scores if learning else None,
        clusters=clustering.clusters if clustering else None,
        centres=clustering.centres if clustering else None,
        successions=successions,
        decisions=tuple(decisions),
        summary="; ".join(summaries),
    )


def _labelled_wells(
    sighted: list[str],
    label_sources: Mapping[str, LabelSources],
    settings: Scoped[FaciesSettings],
    zones: set[str | None],
) -> list[str]:
    """Those of the sighted wells that have the labels asked for, in any zone."""
    sources = dict(label_sources)
    asked = {name: [settings.at(well=name, zone=zone) for zone in zones] for name in sources}
    labelled = {name for name in sources if any(map(sources[name].serve, asked[name]))}
    usable = [name for name in sighted if name in labelled]
    if usable:
        return usable
    if labelled:
        raise MissingDataError("Only blind wells, or wells that did not pass QC, have labels.")
    mnemonics = {of_zone.labels for of_well in asked.values() for of_zone in of_well if of_zone.labels}
    if mnemonics:
        raise _no_such_curve(min(mnemonics), sources.values())
    raise MissingDataError("No well has described intervals to learn from, and facies.labels names no curve.")


def _no_such_curve(mnemonic: str, sources: Collection[LabelSources]) -> SettingsError:
    columns = {column for source in sources for column in source.columns}
    candidates = sorted(column.removeprefix(OTHER_PREFIX) for column in columns if column.startswith(OTHER_PREFIX))
    remedy = f"Choose among {', '.join(candidates[:_CURVES_LISTED])}" if candidates else "Take the key out"
    return SettingsError(f"petrocore.toml, facies.labels: no well has a curve called {mnemonic}. {remedy}.")


def _few_enough(wells: list[str], purpose: str) -> tuple[list[str], list[Decision]]:
    if len(wells) <= _MOST_WELLS:
        return wells, []
    chosen = [wells[index] for index in np.linspace(0, len(wells) - 1, _MOST_WELLS).astype(int)]
    reason = f"{_MOST_WELLS} of the {len(wells)} wells, evenly spaced by name, bound the cost"
    return chosen, [Decision(f"Wells {purpose}", ", ".join(chosen), reason, "default", curves=FACIES)]
