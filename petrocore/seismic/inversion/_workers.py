"""How an inversion has its tiles worked and its volumes kept, without itself opening a file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.gridded import Block
from petrocore.seismic.surfaces import Tile

ImpedanceVolume = Literal[
    "impedance", "background", "residual", "impedance_low", "impedance_high", "relative_impedance"
]
TileStatistics = Mapping[str, float | None]


@dataclass(frozen=True)
class InvertedTile:
    volumes: Mapping[ImpedanceVolume, Block]
    """By (trace, sample), for the tile's `core_traces`."""
    statistics: TileStatistics


class TileWorkers(Protocol):
    """Each `work` that it is given can be pickled, so tiles may be worked in other processes."""

    def share(self, name: str, values: Floats) -> Callable[[], Floats]:
        """A function that gives these values to a worker, without their travelling with every tile."""

    def collect(self, name: str, work: Callable[[Tile], Floats], tiles: Sequence[Tile]) -> Iterable[Floats]:
        """What `work` gives for each tile, in order."""

    def fill(
        self,
        volumes: Sequence[ImpedanceVolume],
        window: slice,
        work: Callable[[Tile], InvertedTile],
        tiles: Sequence[Tile],
    ) -> Sequence[TileStatistics]:
        """Make these volumes over a window of the survey's samples, and give each tile's statistics, in order."""


@dataclass
class InMemory:
    """Works the tiles in this process, and keeps the volumes as arrays."""

    trace_count: int
    volumes: dict[ImpedanceVolume, Block] = field(default_factory=dict)
    """By (trace, sample). Dead traces hold zeros."""

    def share(self, name: str, values: Floats) -> Callable[[], Floats]:
        return lambda: values

    def collect(self, name: str, work: Callable[[Tile], Floats], tiles: Sequence[Tile]) -> Iterable[Floats]:
        return map(work, tiles)

    def fill(
        self,
        volumes: Sequence[ImpedanceVolume],
        window: slice,
        work: Callable[[Tile], InvertedTile],
        tiles: Sequence[Tile],
    ) -> Sequence[TileStatistics]:
        self.volumes = {name: np.zeros((self.trace_count, window.stop - window.start), np.float32) for name in volumes}
        statistics = []
        for tile in tiles:
            inverted = work(tile)
            for name, traces in inverted.volumes.items():
                self.volumes[name][tile.core_traces] = traces
            statistics.append(inverted.statistics)
        return statistics
