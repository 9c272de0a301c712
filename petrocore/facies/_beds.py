"""The least thickness of a bed."""

import heapq

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.runs import Indices, runs_of, sample_thickness
from petrocore.facies._curves import Names

_NO_FACIES = -1
_ROUNDING_M = 1e-5
"""A bed of exactly the least thickness must not be merged for the rounding of its depths."""


def merge_thin_beds(depth: Floats, facies: Names, minimum_m: float) -> np.ndarray:
    """For each sample, the sample whose facies it takes once no bed is thinner than `minimum_m` along the hole.

    The thinnest bed joins its thicker neighbour, again and again. Samples without a facies (None) are neither
    filled nor joined, so a thin bed between two such stretches stays.
    """
    codes = pd.factorize(facies)[0]
    starts, ends = runs_of(codes)
    if not len(starts):
        return np.arange(0)
    thickness = np.add.reduceat(sample_thickness(depth), starts).round(6)
    beds = _Beds(codes[starts].tolist(), thickness.tolist())
    beds.merge_thinner_than(minimum_m - _ROUNDING_M)
    donor = np.repeat(starts[beds.final_hosts()], ends - starts)
    return np.where(codes[donor] == codes, np.arange(len(codes)), donor)


class _Beds:
    """Beds from the top down, each linked to those that touch it, so that one can be taken out at no cost."""

    def __init__(self, facies: list[int], thickness: list[float]) -> None:
        count = len(facies)
        self.facies = [*facies, _NO_FACIES]  # the extra one stands beyond both ends
        self.thickness = thickness
        self.above = list(range(-1, count))
        self.below = list(range(1, count + 2))
        self.host = list(range(count))
        """The bed that each has joined, or itself."""

    def merge_thinner_than(self, least_m: float) -> None:
        queue = [
            (thickness, bed)
            for bed, thickness in enumerate(self.thickness)
            if thickness < least_m and self.facies[bed] != _NO_FACIES
        ]
        heapq.heapify(queue)
        while queue:
            queued_thickness, bed = heapq.heappop(queue)
            changed_since_queued = self.host[bed] != bed or queued_thickness != self.thickness[bed]
            neighbours = [other for other in (self.above[bed], self.below[bed]) if self.facies[other] != _NO_FACIES]
            if changed_since_queued or not neighbours:
                continue
            host = max(neighbours, key=self.thickness.__getitem__)
            self._join(bed, host)
            for other in neighbours:
                if other != host and self.facies[other] == self.facies[host]:
                    self._join(other, host)
            if self.thickness[host] < least_m:
                heapq.heappush(queue, (self.thickness[host], host))

    def final_hosts(self) -> Indices:
        """The bed that each has ended in, since a host may itself have joined another."""
        hosts = np.array(self.host)
        while (hosts != hosts[hosts]).any():
            hosts = hosts[hosts]
        return hosts

    def _join(self, bed: int, host: int) -> None:
        self.host[bed] = host
        self.thickness[host] += self.thickness[bed]
        self.below[self.above[bed]] = self.below[bed]
        self.above[self.below[bed]] = self.above[bed]
