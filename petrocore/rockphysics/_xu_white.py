"""Xu and White's (1995) model of shaly sand: stiff pores among the grains, flat ones in the clay."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.common.runs import Indices
from petrocore.errors import MissingDataError
from petrocore.rockphysics._elastic import Elastic
from petrocore.rockphysics._gassmann import gassmann
from petrocore.rockphysics._inclusions import Frame, differential_medium
from petrocore.rockphysics._materials import CLAY, QUARTZ, WATER, Fluid, Mineral, bulk_density, mix_minerals
from petrocore.rockphysics._screening import fraction, porosity_of_solid, positive

_WIDEST_SCALE = 8.0
"""Matching Vp may flatten or round the pores by this factor at most."""
_MOST_ITERATIONS = 20
_FIRST_SLOPE = 0.25
"""d ln Vp / d ln(aspect ratio) in an ordinary shaly sand, for the first step of the matching."""
_LEAST_SLOPE = 1e-6
# The aspect ratios that a fit may give, wide around the published 0.12 and 0.035.
_SAND_ASPECTS = (0.02, 0.5)
_CLAY_ASPECTS = (0.01, 0.3)
_WIDEST_MINERAL_FACTOR = 3
"""A picked mineral's moduli stay within this factor of the customary ones."""
_LEAST_SAMPLES = 10
_PURE = 0.85
"""The share of the solid above which a sample stands for its end member."""
_ORDINARY_MISFIT = 0.05
"""Relative errors beyond this count as outliers in a fit."""


@dataclass(frozen=True)
class XuWhite:
    """The model's end members and pore shapes. Porosity is total, and shale volume is a fraction of the whole rock.

    Clay has the share Vsh / (1 - phi), at most 1, of the solid and of the pores. The minerals are mixed by Hill's
    average, the dry frame is built by DEM, and Gassmann saturates it. Moduli in GPa, and velocities in m/s.
    For consolidated, isotropic shaly sand at low frequency. Xu and White (1995).

    >>> rock = XuWhite().rock(porosity=0.2, shale_volume=0.16)
    >>> round(float(rock.vp)), round(float(rock.vs))
    (3150, 1825)
    """

    sand: Mineral = QUARTZ
    clay: Mineral = CLAY
    sand_aspect: Curve = 0.12
    clay_aspect: Curve = 0.035

    def dry_frame(self, porosity: Curve, shale_volume: Curve) -> Frame:
        """The moduli with empty pores."""
        share = clay_share(porosity, shale_volume)
        return self._frame(self._mineral(share), porosity, share)

    def rock(self, porosity: Curve, shale_volume: Curve, *, fluid: Fluid = WATER) -> Elastic:
        """The velocities and density with `fluid` in the pores."""
        share = clay_share(porosity, shale_volume)
        return self._saturated(self._mineral(share), porosity, share, fluid)

    def matching_vp(
        self, vp: Curve, porosity: Curve, shale_volume: Curve, *, fluid: Fluid = WATER, tolerance: float = 1e-4
    ) -> Self:
        """The model with both aspect ratios scaled, sample by sample, so that its Vp is the measured one.

        Where no pore shape can do that, they stop at an eighth of, or eight times, their values (and at a sphere),
        so compare the result's Vp with the log. `tolerance` is relative.
        """
        share = clay_share(porosity, shale_volume)
        inputs = (positive(vp, "Vp"), porosity, share, self.sand_aspect, self.clay_aspect)
        columns = np.broadcast_arrays(*inputs, *self._mineral(share), *fluid)
        samples = np.array([column.ravel() for column in columns], dtype=float)

        def misfit(rows: Indices, log_scale: Floats) -> Floats:
            logged_vp, phi, clay, sand_aspect, clay_aspect, *materials = samples[:, rows]
            model = XuWhite(sand_aspect=sand_aspect, clay_aspect=clay_aspect)._scaled(np.exp(log_scale))
            rock = model._saturated(Mineral(*materials[:3]), phi, clay, Fluid(*materials[3:]))
            return np.asarray(np.log(rock.vp / logged_vp))

        log_scale = _solve_log_scale(misfit, np.isfinite(samples).all(axis=0), tolerance)
        return self._scaled(np.exp(log_scale).reshape(columns[0].shape))

    def with_end_members(self, logs: Elastic, porosity: Floats, shale_volume: Floats, *, fluid: Fluid = WATER) -> Self:
        """The model with the minerals that best reproduce the logs in the cleanest and in the shaliest rock.

        An end member of which the logs hold fewer than ten nearly pure samples is left as it is.
        """
        share = np.asarray(clay_share(porosity, shale_volume))
        known = np.isfinite(logs.vp + logs.vs + logs.density + share + fluid.bulk)

        def picked(mineral: Mineral, aspect: Curve, purity: Curve) -> Mineral:
            rows = known & (purity > _PURE)
            if rows.sum() < _LEAST_SAMPLES:
                return mineral

            def median(values: Curve) -> float:
                return float(np.median(np.broadcast_to(values, rows.shape)[rows]))

            typical_rock = Elastic(median(logs.vp), median(logs.vs), median(logs.density))
            typical_fluid = Fluid(median(fluid.bulk), median(fluid.density))
            return _mineral_behind(typical_rock, median(porosity), median(aspect), typical_fluid, mineral)

        sand = picked(self.sand, self.sand_aspect, 1 - share)
        clay = picked(self.clay, self.clay_aspect, share)
        return replace(self, sand=sand, clay=clay)

    def with_fitted_aspects(
        self, vs: Floats, porosity: Floats, shale_volume: Floats, *, fluid: Fluid = WATER
    ) -> "XuWhite":
        """The model with the two aspect ratios that best reproduce a measured Vs, by a robust fit."""
        from scipy.optimize import least_squares

        share = clay_share(porosity, shale_volume)
        mineral = self._mineral(share)
        vs = np.asarray(positive(vs, "Vs"))
        known = np.isfinite(vs + share + mineral.shear + fluid.bulk)
        if known.sum() < _LEAST_SAMPLES:
            raise MissingDataError("Xu-White cannot be fitted: under ten samples have Vs, porosity and shale volume.")

        def shaped(logarithms: Floats) -> "XuWhite":
            return replace(self, sand_aspect=float(np.exp(logarithms[0])), clay_aspect=float(np.exp(logarithms[1])))

        def misfit(logarithms: Floats) -> Floats:
            rock = shaped(logarithms)._saturated(mineral, porosity, share, fluid)
            return np.asarray(rock.vs / vs - 1)[known]

        bounds = np.log([_SAND_ASPECTS, _CLAY_ASPECTS]).T
        start = np.clip(np.log([np.mean(self.sand_aspect), np.mean(self.clay_aspect)]), *bounds)
        fit = least_squares(
            misfit, start, bounds=bounds, loss="soft_l1", f_scale=_ORDINARY_MISFIT, diff_step=1e-3, ftol=1e-4
        )
        return shaped(fit.x)

    def _scaled(self, scale: Curve) -> Self:
        sand_aspect = np.minimum(self.sand_aspect * scale, 1.0)
        clay_aspect = np.minimum(self.clay_aspect * scale, 1.0)
        return replace(self, sand_aspect=sand_aspect, clay_aspect=clay_aspect)

    def _mineral(self, share: Curve) -> Mineral:
        return mix_minerals([1 - share, share], [self.sand, self.clay])

    def _frame(self, mineral: Mineral, porosity: Curve, share: Curve) -> Frame:
        return differential_medium(
            mineral, porosity, self.sand_aspect, second_aspect=self.clay_aspect, second_share=share
        )

    def _saturated(self, mineral: Mineral, porosity: Curve, share: Curve, fluid: Fluid) -> Elastic:
        dry = self._frame(mineral, porosity, share)
        bulk = gassmann(dry.bulk, porosity, mineral_bulk=mineral.bulk, fluid_bulk=fluid.bulk)
        return Elastic.from_moduli(bulk, dry.shear, bulk_density(porosity, mineral, fluid))


def clay_share(porosity: Curve, shale_volume: Curve) -> Curve:
    """Shale as a fraction of the solid: Vsh / (1 - phi), at most 1. Porosity is total. Xu and White (1995)."""
    porosity = porosity_of_solid(porosity)
    return np.minimum(fraction(shale_volume, "Shale volume") / (1 - porosity), 1.0)


def _solve_log_scale(misfit: Callable[[Indices, Floats], Floats], known: Mask, tolerance: float) -> Floats:
    """The secant method on ln(scale), kept inside a shrinking bracket, on the samples that have not yet converged."""
    limit = np.log(_WIDEST_SCALE)
    solution = np.full(len(known), np.nan)
    rows = np.flatnonzero(known)
    guess = np.zeros(len(rows))
    error = misfit(rows, guess)
    slope = np.full(len(rows), _FIRST_SLOPE)
    # The bracket starts beyond the limits, so that a sample with no solution can land on one and stop.
    low, high = guess - 2 * limit, guess + 2 * limit
    for _ in range(_MOST_ITERATIONS):
        solution[rows] = guess
        low = np.where(error < 0, guess, low)
        high = np.where(error > 0, guess, high)
        unsolved = (np.abs(error) > tolerance) & (low < limit) & (high > -limit)
        if not unsolved.any():
            break
        rows, guess, error, low, high, slope = (values[unsolved] for values in (rows, guess, error, low, high, slope))
        secant = guess - error / slope
        in_bracket = (secant > low) & (secant < high)
        trial = np.clip(np.where(in_bracket, secant, (low + high) / 2), -limit, limit)
        trial_error = misfit(rows, trial)
        slope = np.maximum((trial_error - error) / (trial - guess), _LEAST_SLOPE)
        guess = trial
        error = trial_error
    return solution


def _mineral_behind(rock: Elastic, porosity: float, aspect: float, fluid: Fluid, start: Mineral) -> Mineral:
    """The mineral, within a factor of three of `start`, which with these pores makes this rock."""
    from scipy.optimize import least_squares

    density = float((rock.density - porosity * fluid.density) / (1 - porosity))

    def mineral(logarithms: Floats) -> Mineral:
        return Mineral(float(np.exp(logarithms[0])), float(np.exp(logarithms[1])), density)

    def misfit(logarithms: Floats) -> list[Curve]:
        model = XuWhite(sand_aspect=aspect)._saturated(mineral(logarithms), porosity, 0.0, fluid)
        return [model.vp / rock.vp - 1, model.vs / rock.vs - 1]

    first = np.log([np.mean(start.bulk), np.mean(start.shear)])
    reach = np.log(_WIDEST_MINERAL_FACTOR)
    fit = least_squares(misfit, first, bounds=(first - reach, first + reach), ftol=1e-4)
    return mineral(fit.x)
