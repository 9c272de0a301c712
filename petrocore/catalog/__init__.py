"""Internal: which files make which well and which survey.

`status` and `petrocore.open` import `lookup`, so nothing here may import a reader. `scan`, `identity` and
`inspection` do, and are imported by name.
"""

from typing import TYPE_CHECKING

from petrocore.catalog._toml import TABLE_KINDS as TABLE_KINDS
from petrocore.catalog._toml import table_key as table_key

if TYPE_CHECKING:
    from petrocore.catalog.identity import identify as identify
else:

    def __getattr__(name):
        if name != "identify":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from petrocore.catalog.identity import identify

        return identify
