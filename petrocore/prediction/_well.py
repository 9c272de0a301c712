"""One well's logs, as the models see them."""

from functools import cached_property

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats
from petrocore.prediction import _curves, _inputs
from petrocore.prediction._pores import PoreFluids, pore_fluids
from petrocore.prediction.models import SHEAR, SONIC, Samples, Target, evenly
from petrocore.settings.elastic import ElasticSettings


class Well:
    """`logs` holds MD and any of the standard curves, in their standard units, with any QC flags.

    These are used where they exist: TVD; DEPTH, below the ground or the sea bed; WASHOUT, BS, ZONE, FACIES and
    LITHOLOGY; DESCRIBED, true where the facies owes nothing to the logs; and VSH, PHIT, SW (of PHIT), RW and
    TEMPERATURE. A `blind` well's measured log is kept where it is good, but has no part in filling its gaps.
    """

    def __init__(
        self, name: str, logs: pd.DataFrame, settings: ElasticSettings | None = None, *, blind: bool = False
    ) -> None:
        vertical_depth = logs.get("TVD", logs["MD"])
        self.name = name
        self.logs = logs.assign(TVD=vertical_depth, DEPTH=logs.get("DEPTH", vertical_depth))
        self.settings = settings or ElasticSettings()
        self.blind = blind

    @cached_property
    def fluids(self) -> PoreFluids:
        """Brine, oil and gas at each depth, after Batzle and Wang (1992), and which of them the pores hold."""
        return pore_fluids(self.logs, self.settings)

    @cached_property
    def _base(self) -> _inputs.Columns:
        return _inputs.base_columns(self.logs)

    def measured(self, target: Target) -> Floats:
        """The samples of the log that are both measured and good, in m/s or g/cm3."""
        return _curves.measured(self.logs, target.curve)

    def inputs(self, target: Target, vp: Floats | None = None) -> Samples:
        """The columns that the log's models read. For shear, `vp` takes the place of the sonic log."""
        if target.name == SHEAR.name:
            vp = self.measured(SONIC) if vp is None else vp
            return _inputs.shear_inputs(self.logs, self._base, vp, self.fluids)
        if target.name == SONIC.name:
            return _inputs.sonic_inputs(self.logs, self._base)
        return _inputs.density_inputs(self.logs, self._base)

    def examples(self, target: Target, most: int) -> Samples:
        """At most so many rows to fit to or to score on: the inputs, the measured log, and what to group errors by."""
        with rp.impossible_as_missing():
            inputs = self.inputs(target)
            measured = self.measured(target)
            fluid = self.fluids.names
        curve_sets = {model.needs for model in target.models.values()}
        predictable = np.any([inputs.having(curves) for curves in curve_sets], axis=0)
        rows = evenly(np.isfinite(measured) & predictable, most)
        columns = {
            **inputs.columns,
            "well": np.full(len(measured), self.name, object),
            "facies": _curves.text_of(self.logs, "FACIES"),
            "fluid": fluid,
            "measured": measured,
        }
        return Samples({name: values[rows] for name, values in columns.items()})


def named_model(well: Well, target: Target) -> str | None:
    """The model that the well's settings name for this log, if any."""
    name: str | None = getattr(well.settings, f"{target.name}_model")
    return name
