"""How petrocore.toml names things, and the hint for a name that it gets wrong."""

import difflib
import json
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from petrocore.store.entries import FileKind

TABLE_KINDS: "tuple[FileKind, ...]" = ("survey", "tops", "checkshots", "positions", "core", "lithology", "agp")
"""The kinds of file that hold a well's tables, as against its logs."""


def table_key(section: str, name: str) -> str:
    """
    >>> table_key("wells", "15/9-F-12")
    'wells."15/9-F-12"'
    """
    return f"{section}.{json.dumps(name, ensure_ascii=False)}"


def well_setting(file_name: str) -> str:
    """The key that says which well a file is of."""
    return f"{table_key('files', file_name)}.well"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to add to a message, or "" if no known name is close."""
    close = difflib.get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f' Did you mean "{close[0]}"?' if close else ""
