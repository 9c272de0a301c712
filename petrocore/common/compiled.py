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


def inlined(function: _Function) -> _Function:
    """For a part that a ``vectorised`` function calls.

    Left as a call, it would run as compiled alone in the process that compiles it, and as compiled within its caller
    in one that loads the cache. Their arithmetic is ordered differently, so a first run would differ from a second.
    """
    return cast(_Function, njit(cache=True, fastmath=True, forceinline=True, error_model="numpy")(function))
