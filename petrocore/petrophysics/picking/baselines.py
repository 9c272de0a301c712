"""The gamma ray of clean rock and of shale."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats

_FEWEST_SAMPLES = 30
USUAL_CLEAN_API = 20.0
USUAL_SHALE_API = 120.0
"""An ordinary quartz sand and an ordinary shale. Rider and Kennedy (2011)."""

# Shale reads at least about twice what clean rock does, in any unit. Within one rock type the spread is less.
_LEAST_RATIO = 1.8
_CLEANEST_SHALE_API = 55.0
_HOTTEST_CLEAN_API = 75.0
# Potassium and thorium in clay give up to about this. More is uranium in organic shale, which is no more clay.
_HOTTEST_SHALE_API = 150.0
# Neutron and density cannot see less shale than this.
_UNSEEN_SHALE = 0.1
# Each baseline is the mean between two ranks. In counts no hot shale can be told apart, so the ranks are lower.
_CLEAN_RANKS = (0.01, 0.07)
_SHALE_RANKS = (0.93, 0.99)
_SHALE_RANKS_IN_COUNTS = (0.90, 0.97)


@dataclass(frozen=True)
class Baselines:
    """The two ends of an interval's gamma ray, and whether each can be taken for what its name says."""

    clean: float
    shale: float
    has_clean: bool
    has_shale: bool

    @property
    def has_contrast(self) -> bool:
        """If not, borrow or assume the end that is absent: the interval must not be stretched to 0..1."""
        return self.has_clean and self.has_shale


def pick_baselines(gamma_ray: Floats, *, in_api: bool = True) -> Baselines | None:
    """Robust averages of the low and the high end of a gamma ray; None with too few samples.

    Ranks are used, and hot shales are left out, so that neither they nor spikes move an end. For a curve in counts,
    ``in_api=False`` judges the contrast by the ratio of the ends alone.

    >>> pick_baselines(np.repeat([25.0, 110.0, 600.0], [300, 690, 10]))
    Baselines(clean=25.0, shale=110.0, has_clean=True, has_shale=True)
    >>> pick_baselines(np.linspace(10.0, 30.0, 100)).has_shale
    False
    """
    values = np.sort(gamma_ray[np.isfinite(gamma_ray)])
    if values.size < _FEWEST_SAMPLES:
        return None
    clean = _mean_between(values, *_CLEAN_RANKS)
    if not in_api:
        shale = _mean_between(values, *_SHALE_RANKS_IN_COUNTS)
        contrast = shale > _LEAST_RATIO * max(clean, 0.0)
        return Baselines(clean, shale, contrast, contrast)
    median = values[values.size // 2]
    hot = max(_HOTTEST_SHALE_API, 1.5 * median)
    shale = _mean_between(values[values <= hot], *_SHALE_RANKS)
    has_shale = shale >= _CLEANEST_SHALE_API
    contrast = shale > _LEAST_RATIO * max(clean, 0.0)
    has_clean = clean <= _HOTTEST_CLEAN_API and (contrast or not has_shale)
    return Baselines(clean, shale, has_clean, has_shale)


def _mean_between(ranked: Floats, low: float, high: float) -> float:
    return float(ranked[int(low * ranked.size) : int(high * ranked.size) + 1].mean())


def clean_line_of_sand(gamma_ray: Floats, shale: float) -> float:
    """The clean baseline that gives the quietest of these clay-free sands a tenth of shale; NaN if they are too hot.

    Limestone is quieter than a feldspathic sand, so a baseline picked in it would make all of that sand shaly.

    >>> round(clean_line_of_sand(np.full(50, 57.0), 120.0))
    50
    """
    sands = pick_baselines(gamma_ray)
    if sands is None or not sands.clean < 0.7 * shale:
        return np.nan
    return (sands.clean - _UNSEEN_SHALE * shale) / (1 - _UNSEEN_SHALE)


def reaches_clean(part: Baselines, clean: float, shale: float) -> bool:
    """Whether part of a well or field holds clean rock, judged by the baselines of the whole."""
    return part.has_clean and part.clean <= clean + 0.25 * (shale - clean)


def reaches_shale(part: Baselines, shale: float) -> bool:
    """Whether its highest readings are shale, and not merely its dirtiest sand or marl."""
    return part.has_shale and part.shale >= 0.85 * shale
