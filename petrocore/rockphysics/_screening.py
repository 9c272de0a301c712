"""What becomes of an impossible input: the sample turns to NaN, and one warning says how many did and why."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

import numpy as np

from petrocore.common.arrays import Curve, Mask


class ImpossibleInputWarning(UserWarning):
    """Some samples describe no real rock or fluid, so their results are NaN. Missing inputs never raise it."""


def screened(values: Curve, impossible: Mask | np.bool_ | bool, why: str) -> Curve:
    """The values, with NaN wherever they are impossible."""
    count = np.count_nonzero(impossible)
    if count:
        message = f"{why} in {count} of {np.size(impossible)} samples, which are returned as NaN."
        warnings.warn(message, ImpossibleInputWarning, stacklevel=3)
    return blanked(values, impossible)


def blanked(values: Curve, where: Mask | np.bool_ | bool) -> Curve:
    # A product keeps a scalar a scalar, and a pandas Series a Series; np.where would do neither.
    return cast(Curve, values * np.where(where, np.nan, 1.0))


def fraction(values: Curve, name: str) -> Curve:
    return screened(values, (values < 0) | (values > 1), f"{name} is outside 0 to 1")


def porosity_of_solid(porosity: Curve) -> Curve:
    """For a relation that needs some solid to be left."""
    return screened(porosity, (porosity < 0) | (porosity >= 1), "Porosity is negative, or 1 or more")


def positive(values: Curve, name: str) -> Curve:
    return screened(values, values <= 0, f"{name} is not positive")


def not_negative(values: Curve, name: str) -> Curve:
    return screened(values, values < 0, f"{name} is negative")


@contextmanager
def impossible_as_missing() -> Iterator[None]:
    """Silence the warning, for a caller that looks for the NaNs itself."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ImpossibleInputWarning)
        yield
