"""The stages from ingest to pay for a field of one well, through the same functions that the tasks call."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING

import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.facies import FaciesWell, classify_well, fit_field_model
from petrocore.ingest import IngestedWell
from petrocore.ingest.own_curves import keep_curves
from petrocore.notebook._source import Source, read_source
from petrocore.petrophysics import Stratigraphy, WellData, evaluate_formation, gather_field, pick_well, sum_pay
from petrocore.qc import FieldGammaRay, check_field, check_well
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Scoped
from petrocore.settings.pay import PaySettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.settings.qc import QcSettings
from petrocore.settings.root import Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Said = dict[str, Sequence[Decision]]
"""The decisions of each stage."""


@dataclass(frozen=True, repr=False)
class Evaluation:
    """What `petrocore.evaluate` gives."""

    well: str
    logs: pd.DataFrame
    """A row per depth: the logs after QC, the facies, VSH, PHIT, PHIE, SW, NET and PAY, and what lies behind them."""
    zones: pd.DataFrame
    """A row per zone: gross, net, pay and their averages, with low and high values."""
    decisions: pd.DataFrame
    """Every method, pick, guess and assumption, with its reason. Those marked `warning` want a look."""
    summary: str

    def __repr__(self) -> str:
        return f"<{self.well}: {self.summary}. {self.decisions['warning'].sum()} decisions want a look.>"

    def plot(self, top_m: float | None = None, base_m: float | None = None) -> "Figure":
        """The logs and their interpretation side by side, between two measured depths or over the whole well."""
        from petrocore.notebook._plot import plot_logs  # matplotlib takes a second to import

        return plot_logs(self.well, self.logs, top_m, base_m)


def evaluate_well(source: Source, settings: Settings, well: str | None) -> Evaluation:
    name, ingested = read_source(source, settings, well)
    said: _Said = {"ingest": ingested.decisions}

    qc_settings = Scoped.of(settings, QcSettings, well=name)
    survey = ingested.tables.get("survey")
    checked = check_well(
        ingested.logs, ingested.header, qc_settings.at(), survey=survey, tops=ingested.tables.get("tops")
    )
    compared = check_field({name: checked.statistics}, Scoped.of(settings, QcSettings))
    said |= {"qc": checked.decisions, "field_qc": compared.decisions}

    facies = _facies(name, ingested, checked.logs, compared.gamma_ray, settings, said)

    rock_settings = Scoped.of(settings, PetrophysicsSettings, well=name)
    data = WellData(name, checked.logs, ingested.header, facies, ingested.tables.get("core"))
    field = gather_field({name: pick_well(data, rock_settings)}, rock_settings)
    evaluated = evaluate_formation(data, rock_settings, field.parameters)
    said |= {"field_parameters": field.decisions, "petrophysics": evaluated.decisions}

    stratigraphy = Stratigraphy(checked.logs, checked.path, checked.zones, ingested.tables.get("lithology"), facies)
    pay = sum_pay(evaluated.logs, evaluated.parameters, stratigraphy, Scoped.of(settings, PaySettings, well=name))
    said["pay"] = pay.decisions
    own_curves, said["curves"] = keep_curves(ingested.logs, ingested.header, settings.curves)

    added = [table.drop(columns="MD") for table in (facies, evaluated.logs, pay.logs, own_curves) if table is not None]
    logs = pd.concat([checked.logs, *added], axis="columns")
    return Evaluation(name, logs, pay.zones, _decision_table(said), pay.summary)


def _facies(
    name: str, ingested: IngestedWell, logs: pd.DataFrame, gamma_ray: FieldGammaRay, settings: Settings, said: _Said
) -> pd.DataFrame | None:
    """As in a run, a well whose logs give no facies is evaluated without."""
    well = FaciesWell(
        name,
        logs=logs,
        header=ingested.header,
        raw_logs=ingested.logs,
        described=ingested.tables.get("lithology"),
        normalise_gamma_ray=Scoped.of(settings, QcSettings, well=name).at().normalise_gamma_ray,
        neutron_matrix=Scoped.of(settings, PetrophysicsSettings, well=name).at().neutron_matrix,
    )
    facies_settings = Scoped.of(settings, FaciesSettings, well=name)
    learned = clusters = successions = None
    try:
        model = fit_field_model({name: well}, facies_settings, gamma_ray)
    except MissingDataError as missing:
        said["facies_model"] = [Decision("Skipped", None, str(missing), "default")]
    else:
        said["facies_model"] = model.decisions
        learned = model.learned
        clusters = model.clusters
        successions = model.successions
    try:
        classified = classify_well(
            well, facies_settings, gamma_ray, learned=learned, clusters=clusters, successions=successions
        )
    except MissingDataError as missing:
        said["facies"] = [Decision("Skipped", None, str(missing), "assumed", warning=True)]
        return None
    said["facies"] = classified.decisions
    return classified.logs


def _decision_table(said: _Said) -> pd.DataFrame:
    rows = [{"stage": stage, **asdict(decision)} for stage, decisions in said.items() for decision in decisions]
    return pd.DataFrame(rows, columns=["stage", *(field.name for field in fields(Decision))])
