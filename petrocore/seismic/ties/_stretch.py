"""The best bounded stretch of a synthetic onto each of many traces, by dynamic programming, after Hale (2013).

A lag, in ms, is linear between knots. Where it changes by s ms per ms, interval velocities change by the fraction s.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.wavelets import Complexes

Singles = NDArray[np.float32]

STIFFNESS = 0.03
"""What the steepest stretch costs, in correlation, if it is used throughout. It keeps quiet intervals still."""
LEAST_TANGENT_CORRELATION = 0.1
"""Below it, the tangent to the correlation would reward a synthetic for being loud."""
VALUES_AT_ONCE = 2_000_000
FEWEST_TRACES_AT_ONCE = 16
"""These two bound the memory of one batch of traces, and the number of batches."""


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
        """`analytic` and `covers` take the log's own times. Knots and lags are regular."""
        lag_step = lags[1] - lags[0]
        segment_ms = knots[1] - knots[0]
        largest_move = min(int(steepest * segment_ms / lag_step), len(lags) - 1)
        moves = np.arange(-largest_move, largest_move + 1)
        edges = [0, *np.searchsorted(times, knots[1:-1]), len(times)]
        segments = [slice(edges[knot], edges[knot + 1]) for knot in range(len(knots) - 1)]
        channels = []
        for start_ms, segment in zip(knots[:-1], segments, strict=True):
            share_along = np.clip((times[segment] - start_ms) / segment_ms, 0, 1)
            log_times = times[segment] - lags[:, None] - moves[:, None, None] * lag_step * share_along
            covered = covers(log_times)
            signal = analytic(log_times) * covered
            stacked = np.array([signal.real, signal.imag, covered], np.float32)
            channels.append(stacked.reshape(3, len(moves) * len(lags), -1))
        energy = np.array([np.sum(channel[:2] ** 2, axis=(0, 2)) / 2 for channel in channels])
        return cls(segments, moves, channels, energy.reshape(len(segments), len(moves), len(lags), 1), allowed)

    def best(self, traces: Floats, phases: Floats, correlations: Floats) -> NDArray[np.intp]:
        """For each trace, the index of the lag at each knot. `correlations` is what each reached with no stretch."""
        size = max(VALUES_AT_ONCE // self.energy.size, FEWEST_TRACES_AT_ONCE)
        batches = (slice(start, start + size) for start in range(0, len(traces), size))
        return np.concatenate([self._best(traces[batch], phases, correlations[batch]) for batch in batches])

    def _best(self, traces: Floats, phases: Floats, correlations: Floats) -> NDArray[np.intp]:
        in_phase, in_quadrature, trace_energy = self._products(traces)
        cost = self._cost(trace_energy, correlations)

        def gains(phase: Floats) -> Singles:
            gain = in_phase * np.cos(phase).astype(np.float32)
            gain -= in_quadrature * np.sin(phase).astype(np.float32)
            gain -= cost
            return gain

        best_totals = [self._forward(gains(phase))[-1].max(axis=0) for phase in phases]
        best_phases = phases[np.argmax(best_totals, axis=0)]
        return self._backward(gains(best_phases))

    def _products(self, traces: Floats) -> tuple[Singles, Singles, Singles]:
        """Sums over a segment of trace x synthetic, trace x quadrature and trace^2, by (segment, move, lag, trace)."""
        shape = (*self.energy.shape[:3], len(traces))
        columns = np.ascontiguousarray((traces / traces.std(axis=1, keepdims=True)).T, np.float32)
        in_phase, in_quadrature, trace_energy = (np.empty(shape, np.float32) for _ in range(3))
        for index, (segment, channel) in enumerate(zip(self.segments, self.channels, strict=True)):
            synthetic, quadrature, covered = channel
            in_phase[index] = (synthetic @ columns[segment]).reshape(shape[1:])
            in_quadrature[index] = (quadrature @ columns[segment]).reshape(shape[1:])
            trace_energy[index] = (covered @ columns[segment] ** 2).reshape(shape[1:])
        return in_phase, in_quadrature, trace_energy

    def _cost(self, trace_energy: Singles, correlations: Floats) -> Singles:
        """What is set against each product of trace d and synthetic s. It overwrites `trace_energy`.

        A correlation is a ratio, which does not add up over segments. Its tangent at the rigid tie does:
        sum(d s) - correlation (sum(d^2) + sum(s^2)) / 2, for d and s of equal power.
        """
        samples = np.array([channel[2].sum(axis=1) for channel in self.channels]).reshape(self.energy.shape)
        synthetic_rms = np.sqrt(self.energy.sum() / samples.sum())
        cost = trace_energy
        cost += self.energy / synthetic_rms**2
        cost *= (synthetic_rms * correlations.clip(LEAST_TANGENT_CORRELATION) / 2).astype(np.float32)
        slopes = np.abs(self.moves / max(self.moves[-1], 1))[:, None, None]
        steepness = (slopes + slopes**2) / 2  # The square alone would let small zigzags through for nothing.
        cost += (synthetic_rms * STIFFNESS * steepness * samples.max(axis=2, keepdims=True)).astype(np.float32)
        return cost

    def _forward(self, gains: Singles) -> Singles:
        """The best total on arriving at each knot and lag, by (knot, lag, trace)."""
        segment_count, _, lag_count, trace_count = gains.shape
        totals = np.full((segment_count + 1, lag_count, trace_count), -np.inf, np.float32)
        totals[0, self.allowed[0]] = 0
        for knot, gain in enumerate(gains):
            for index, move in enumerate(self.moves):
                start = slice(max(-move, 0), lag_count - max(move, 0))
                end = slice(max(move, 0), lag_count - max(-move, 0))
                np.maximum(totals[knot + 1, end], totals[knot, start] + gain[index, start], out=totals[knot + 1, end])
            totals[knot + 1, ~self.allowed[knot + 1]] = -np.inf
        return totals

    def _backward(self, gains: Singles) -> NDArray[np.intp]:
        """The lags that lead to the best total, by (trace, knot)."""
        segment_count, move_count, lag_count, trace_count = gains.shape
        totals = self._forward(gains)
        trace = np.arange(trace_count)
        move = np.arange(move_count)[:, None]
        path = [totals[-1].argmax(axis=0)]
        for knot in reversed(range(segment_count)):
            wanted_starts = path[-1] - self.moves[:, None]
            starts = wanted_starts.clip(0, lag_count - 1)
            arriving = totals[knot, starts, trace] + gains[knot, move, starts, trace]
            best_move = np.where(starts == wanted_starts, arriving, -np.inf).argmax(axis=0)
            path.append(starts[best_move, trace])
        return np.array(path[::-1]).T
