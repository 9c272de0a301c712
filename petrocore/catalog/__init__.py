"""Internal: which files make which well and which survey.

`status` and `petrocore.open` import `lookup`, so nothing here may import a reader. `scan`, `identity` and
`inspection` do, and are imported by name.
"""

from petrocore.catalog._toml import TABLE_KINDS as TABLE_KINDS
from petrocore.catalog._toml import table_key as table_key
