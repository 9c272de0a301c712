"""Compilation that keeps a function's annotations. Import it only from modules that are themselves imported late."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    return cast(_Function, njit(cache=True, error_model="numpy")(function))


def vectorised(function: _Function) -> _Function:
    """Lets the compiler reorder arithmetic. The function must never meet a NaN."""
    return cast(_Function, njit(cache=True, fastmath=True, error_model="numpy")(function))
