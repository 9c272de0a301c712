"""For the tables and documents that a stage does not always have."""

from collections.abc import Mapping
from typing import TypeVar

_Declared = TypeVar("_Declared")
_Content = TypeVar("_Content")


def present(outputs: Mapping[_Declared, _Content | None]) -> dict[_Declared, _Content]:
    """Those that are not None."""
    return {declared: content for declared, content in outputs.items() if content is not None}
