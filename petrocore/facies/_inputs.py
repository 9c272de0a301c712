"""What the facies of a well are found from: its logs, its labels, and the settings of each part of it."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.common.curves import OTHER_PREFIX
from petrocore.common.names import name_key
from petrocore.common.well_header import WellHeader
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.layers import Layer, Scoped

INPUT_COLUMNS = (
    "MD", "TVD", "TVDSS", "X", "Y", "ZONE", "GR", "DT", "RT", "RMED", "RXO", "SP",
    "RHOB", "NPHI", "PEF", "RHOB_FLAG", "NPHI_FLAG", "PEF_FLAG", "GR_FLAG", "DT_FLAG",
)  # fmt: skip
"""The columns of QC's logs that are read."""


@dataclass(frozen=True)
class FaciesWell:
    """One well, as `fit_field_model` and `classify_well` take it."""

    name: str
    logs: pd.DataFrame
    """The logs that `petrocore.qc.check_well` gives."""
    header: WellHeader = field(default_factory=WellHeader)
    raw_logs: pd.DataFrame | None = None
    """The logs before QC, on the same rows. Only the curve that `facies.labels` names is read."""
    described: pd.DataFrame | None = None
    """TOP, BASE and LITHOLOGY of the intervals that a geologist described."""
    normalise_gamma_ray: bool = False
    """The setting `qc.normalise_gamma_ray`, as it holds for this well."""
    neutron_matrix: str | None = None
    """The setting `petrophysics.neutron_matrix`, likewise. Without it: the header's, else limestone."""


@dataclass(frozen=True)
class LabelSources:
    """What a well has that could serve as labels."""

    columns: frozenset[str]
    """Of its logs before QC."""
    described: bool

    @classmethod
    def of(cls, well: FaciesWell) -> "LabelSources":
        columns = frozenset(() if well.raw_logs is None else well.raw_logs.columns)
        return cls(columns, described=well.described is not None)

    def serve(self, settings: FaciesSettings) -> bool:
        """Whether the well has the labels that these settings ask for."""
        return label_column(settings.labels) in self.columns if settings.labels else self.described


def label_column(mnemonic: str) -> str:
    """The column that holds a curve of labels.

    >>> label_column("lith")
    'OTHER_LITH'
    """
    return OTHER_PREFIX + name_key(mnemonic).removeprefix(OTHER_PREFIX)


def label_columns(settings: Scoped[FaciesSettings]) -> list[str]:
    """Every column that the settings name as labels, for any well or zone."""
    mnemonics = [layer.values.get("labels") for layer in facies_layers(settings)]
    return sorted({label_column(mnemonic) for mnemonic in mnemonics if mnemonic})


def facies_layers(settings: Scoped[FaciesSettings]) -> list[Layer]:
    """The tables of petrocore.toml that set something about facies."""
    return [layer for layer in settings.layers if layer.section == FaciesSettings.section]


@dataclass(frozen=True)
class Interval:
    """The rows that share one set of settings."""

    rows: Mask
    settings: FaciesSettings
    where: str
    """Such as " in Hugin Fm."; empty for the well's own settings."""


def intervals_of(zone: pd.Series, settings: Scoped[FaciesSettings], well: str) -> list[Interval]:
    """The rows under the well's own settings, if there are any, and then each zone whose settings differ."""
    well_settings = settings.at(well=well)
    codes, zones = pd.factorize(zone)
    intervals = []
    rest = np.ones(len(codes), dtype=bool)
    for code, name in enumerate(zones):
        zone_settings = settings.at(well=well, zone=name)
        if zone_settings != well_settings:
            intervals.append(Interval(codes == code, zone_settings, f" in {name}"))
            rest &= codes != code
    return [Interval(rest, well_settings, ""), *intervals] if rest.any() else intervals
