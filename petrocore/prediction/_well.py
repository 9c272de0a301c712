"""One well's logs, as the models see them."""

from functools import cached_property

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.common.arrays import Floats
from petrocore.prediction import _inputs
from petrocore.prediction._models import Target
from petrocore.prediction._pores import PoreFluids, pore_fluids, text_of
from petrocore.prediction._samples import Samples, evenly
from petrocore.prediction._shear import SHEAR
from petrocore.prediction._sonic import DENSITY, SONIC
from petrocore.settings.elastic import ElasticSettings

TARGETS = {target.name: target for target in (SONIC, DENSITY, SHEAR)}


class Well:
    """``logs`` holds MD and any of the standard curves, in their standard units, with any QC flags.

    These are used where they exist: TVD; DEPTH, below the ground or the sea bed; WASHOUT, BS, ZONE, FACIES and
    LITHOLOGY; DESCRIBED, true where the facies owes nothing to the logs; and VSH, PHIT, SW (of PHIT), RW and
    TEMPERATURE. A ``blind`` well's measured log is kept where it is good, but has no part in filling its gaps.
    """

    def __init__(
        self, name: str, logs: pd.DataFrame, settings: ElasticSettings | None = None, *, blind: bool = False
    ) -> None:
        vertical = logs.get("TVD", logs["MD"])
        self.name, self.settings, self.blind = name, settings or ElasticSettings(), blind
        self.logs = logs.assign(TVD=vertical, DEPTH=logs.get("DEPTH", vertical))

    @cached_property
    def fluids(self) -> PoreFluids:
        return pore_fluids(self.logs, self.settings)

    @cached_property
    def _base(self) -> _inputs.Columns:
        return _inputs.base_columns(self.logs)

    def measured(self, target: Target) -> Floats:
        """The samples of the log that are both measured and good."""
        return _inputs.measured(self.logs, target.curve)

    def inputs(self, target: Target, vp: Floats | None = None) -> Samples:
        """For shear, ``vp`` takes the place of the sonic log."""
        if target.name == SHEAR.name:
            vp = self.measured(SONIC) if vp is None else vp
            return _inputs.shear_inputs(self.logs, self._base, vp, self.fluids)
        return (_inputs.sonic_inputs if target.name == SONIC.name else _inputs.density_inputs)(self.logs, self._base)

    def examples(self, target: Target, most: int) -> Samples:
        """At most so many rows to fit to or to score on: the inputs, the measured log, and what to group errors by."""
        with rp.impossible_as_missing():
            inputs, measured = self.inputs(target), self.measured(target)
            possible = np.any(
                [inputs.having(needs) for needs in {each.needs for each in target.models.values()}], axis=0
            )
            rows = evenly(np.isfinite(measured) & possible, most)
            fluid = self.fluids.names
        groups = {
            "well": np.full(len(measured), self.name, object),
            "facies": text_of(self.logs, "FACIES"),
            "fluid": fluid,
        }
        return Samples(
            {name: values[rows] for name, values in {**inputs.columns, **groups, "measured": measured}.items()}
        )
