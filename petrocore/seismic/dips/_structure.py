"""The dips of the seismic, and smoothing that follows them and stops at faults."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.gridded import Block

_PASSES = {0: 0, 1: 5, 2: 2}
"""By lateral dimensions. A line needs more passes than a cube to average as many traces; a single trace has none."""
_WAVENUMBERS = 128


@dataclass(frozen=True)
class Scales:
    """The lateral scales into which a survey is split. Each pass of smoothing reaches twice as far as the last."""

    passes: int
    dimensions: int

    @classmethod
    def of(cls, rows: int, columns: int) -> "Scales":
        dimensions = (rows > 1) + (columns > 1)
        return cls(_PASSES[dimensions], dimensions)

    @property
    def dip_reach(self) -> int:
        """A dip is measured over the traces this near."""
        return 2 if self.dimensions == 2 else 4

    @property
    def halo(self) -> int:
        """No trace further away than this has any effect on a result."""
        return 2**self.passes + self.dip_reach if self.passes else 0

    @cached_property
    def squared_wavenumbers(self) -> Floats:
        """For each band, finest first, the mean of k^2 in (radians per trace)^2, weighted by the band's response."""
        if not self.passes:
            return np.zeros(1)
        one_axis = (np.arange(_WAVENUMBERS) + 0.5) * np.pi / _WAVENUMBERS
        wavenumbers = np.array(np.meshgrid(*[one_axis] * self.dimensions)).reshape(self.dimensions, -1)
        responses = [np.ones(wavenumbers.shape[1])]
        for index in range(self.passes):
            responses.append(responses[-1] * np.prod(np.cos(wavenumbers * 2**index / 2) ** 2, axis=0))
        band_responses = -np.diff(responses, axis=0)
        squared = (4 * np.sin(wavenumbers / 2) ** 2).sum(axis=0)
        # A band is judged on the natural, logarithmic scale of wavenumber; what is flat along the dip goes free.
        weights = band_responses / squared ** (self.dimensions / 2)
        return np.append(np.exp(weights @ np.log(squared) / weights.sum(axis=1)), 0.0)


@dataclass(frozen=True)
class Structure:
    """How each trace joins the next one along the rows (index 0) and along the columns (index 1)."""

    dips: tuple[Block, Block]
    """In samples per trace, by (row, column, gate)."""
    links: tuple[Block, Block]
    """1, falling to 0 where two traces are less alike than their neighbours by more than noise explains."""
    live: Mask

    def smooth(self, values: Block, index: int) -> None:
        """In place, the pass of this index: weights 1/4, 1/2, 1/4 at 2^index traces along the dips of each axis."""
        from petrocore.seismic.dips._kernels import smooth_lines

        for axis in (0, 1):
            if values.shape[axis] > 1:
                smooth_lines(values, self.dips[axis], self.links[axis], self.live, 2**index, axis)

    def ever_smoother(self, values: Block, passes: int) -> Iterator[Block]:
        """The values after each pass in turn, in one array that the next pass overwrites."""
        smoothed = values.copy()
        for index in range(passes):
            self.smooth(smoothed, index)
            yield smoothed

    def within(self, samples: slice) -> "Structure":
        """For a part of the traces, to the nearest gate."""
        from petrocore.seismic.dips._kernels import GATE

        gate_count = math.ceil((samples.stop - samples.start) / GATE)
        gates = round(samples.start / GATE) + np.arange(gate_count)

        def at_gates(by_axis: tuple[Block, Block]) -> tuple[Block, Block]:
            down, across = by_axis
            return down.take(gates, axis=-1, mode="clip"), across.take(gates, axis=-1, mode="clip")

        return replace(self, dips=at_gates(self.dips), links=at_gates(self.links))


def estimate_structure(seismic: Block, live: Mask, reach: int) -> Structure:
    """Dips from the cross-correlation of neighbouring traces, pooled over `reach` traces each way.

    Unlike a ratio of gradients, this is not pulled towards flat by noise. Dips beyond 2.5 samples per trace are not
    followed: the traces there are left unlinked. Traces that are not `live` must hold zeros.
    """
    from petrocore.seismic.dips._kernels import lag_products, pick_dips

    rows, columns, _ = seismic.shape
    products = lag_products(np.ascontiguousarray(seismic, np.float32))
    gates = products.shape[-1] // columns
    shape = (rows, columns, gates)
    dips_down, links_down = pick_dips(products[0], gates, reach)
    dips_across, links_across = pick_dips(products[1], gates, reach)
    return Structure(
        dips=(dips_down.reshape(shape), dips_across.reshape(shape)),
        links=(links_down.reshape(shape), links_across.reshape(shape)),
        live=np.ascontiguousarray(live),
    )


def gate_centres(gates: int) -> Floats:
    """The samples at which dips are given."""
    from petrocore.seismic.dips._kernels import GATE

    return (np.arange(gates) + 0.5) * GATE
