"""The best bounded stretch of a synthetic onto each of many traces, by dynamic programming.

A lag, in ms, is linear between knots. Where it changes by s ms per ms, interval velocities change by the fraction s.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

Singles = NDArray[np.float32]
Complexes = NDArray[np.complex128]

STIFFNESS = 0.03
"""What the steepest stretch costs, in correlation, if it is used throughout. It keeps quiet intervals still."""
VALUES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class StretchBank:
    """Every segment of the synthetic, at every starting lag and every slope."""

    segments: list[slice]
    moves: NDArray[np.intp]
    """By how many lags a segment's end may differ from its start."""
    channels: list[Singles]
    """For each segment, as (3, moves x lags, samples): the synthetic, its quadrature, and where the log is."""
    energy: Singles
    """The synthetic's energy, as (segments, moves, lags, 1)."""
    allowed: Mask
    """The lags that each knot may take, as (knots, lags)."""

    @classmethod
    def of(
        cls,
        analytic: Callable[[Floats], Complexes],
        covers: Callable[[Floats], Mask],
        times: Floats,
        knots: Floats,
        lags: Floats,
        allowed: Mask,
        steepest: float,
    ) -> "StretchBank":
        """``analytic`` and ``covers`` take the log's own times. Knots and lags are regular."""
        step, length = lags[1] - lags[0], knots[1] - knots[0]
        reach = min(int(steepest * length / step), len(lags) - 1)
        moves = np.arange(-reach, reach + 1)
        edges = [0, *np.searchsorted(times, knots[1:-1]), len(times)]
        segments = [slice(edges[knot], edges[knot + 1]) for knot in range(len(knots) - 1)]
        channels = []
        for start, segment in zip(knots, segments, strict=False):
            along = np.clip((times[segment] - start) / length, 0, 1)
            log_times = times[segment] - lags[:, None] - moves[:, None, None] * step * along
            covered = covers(log_times)
            signal = analytic(log_times) * covered
            stacked = np.array([signal.real, signal.imag, covered], np.float32)
            channels.append(stacked.reshape(3, len(moves) * len(lags), -1))
        energy = np.array([np.sum(channel[:2] ** 2, axis=(0, 2)) / 2 for channel in channels])
        return cls(segments, moves, channels, energy.reshape(len(segments), len(moves), len(lags), 1), allowed)

    def best(self, traces: Floats, phases: Floats, correlations: Floats) -> NDArray[np.intp]:
        """For each trace, the index of the lag at each knot. ``correlations`` is what each reached with no stretch."""
        size = max(VALUES_AT_ONCE // self.energy.size, 16)
        batches = (slice(start, start + size) for start in range(0, len(traces), size))
        return np.concatenate([self._best(traces[batch], phases, correlations[batch]) for batch in batches])

    def _best(self, traces: Floats, phases: Floats, correlations: Floats) -> NDArray[np.intp]:
        shape = (*self.energy.shape[:3], len(traces))
        columns = np.ascontiguousarray((traces / traces.std(axis=1, keepdims=True)).T, np.float32)
        in_phase, in_quadrature, cost = (np.empty(shape, np.float32) for _ in range(3))
        for place, (segment, channel) in enumerate(zip(self.segments, self.channels, strict=True)):
            in_phase[place] = (channel[0] @ columns[segment]).reshape(shape[1:])
            in_quadrature[place] = (channel[1] @ columns[segment]).reshape(shape[1:])
            cost[place] = (channel[2] @ columns[segment] ** 2).reshape(shape[1:])
        # A correlation is a ratio, which does not add up over segments. Its tangent at the rigid tie does:
        # sum(d s) - correlation * (sum(d^2) + sum(s^2)) / 2, for d and s of equal power.
        samples = np.array([channel[2].sum(axis=1) for channel in self.channels]).reshape(self.energy.shape)
        scale = np.sqrt(self.energy.sum() / samples.sum())
        cost += self.energy / scale**2
        cost *= (scale * correlations.clip(0.1) / 2).astype(np.float32)
        slopes = np.abs(self.moves / max(self.moves[-1], 1))[:, None, None]
        steepness = (slopes + slopes**2) / 2  # The square alone would let small zigzags through for nothing.
        cost += (scale * STIFFNESS * steepness * samples.max(axis=2, keepdims=True)).astype(np.float32)

        def gains(phase: Floats) -> Singles:
            gain = in_phase * np.cos(phase).astype(np.float32)
            gain -= in_quadrature * np.sin(phase).astype(np.float32)
            gain -= cost
            return gain

        reached = [self._forward(gains(phase))[-1].max(axis=0) for phase in phases]
        return self._backward(gains(phases[np.argmax(reached, axis=0)]))

    def _forward(self, gains: Singles) -> Singles:
        """The best total on arriving at each knot and lag."""
        count = gains.shape[2]
        totals = np.full((len(gains) + 1, count, gains.shape[3]), -np.inf, np.float32)
        totals[0, self.allowed[0]] = 0
        for knot, gain in enumerate(gains):
            for place, move in enumerate(self.moves):
                start, end = slice(max(-move, 0), count - max(move, 0)), slice(max(move, 0), count - max(-move, 0))
                np.maximum(totals[knot + 1, end], totals[knot, start] + gain[place, start], out=totals[knot + 1, end])
            totals[knot + 1, ~self.allowed[knot + 1]] = -np.inf
        return totals

    def _backward(self, gains: Singles) -> NDArray[np.intp]:
        totals, each = self._forward(gains), np.arange(gains.shape[3])
        path = [totals[-1].argmax(axis=0)]
        for knot in reversed(range(len(gains))):
            wanted = path[-1] - self.moves[:, None]
            starts = wanted.clip(0, gains.shape[2] - 1)
            arriving = totals[knot, starts, each] + gains[knot, np.arange(len(self.moves))[:, None], starts, each]
            path.append(starts[np.where(starts == wanted, arriving, -np.inf).argmax(axis=0), each])
        return np.array(path[::-1]).T
