"""Internal: which files make which well and which survey."""

from petrocore.catalog._identify import identify as identify
from petrocore.catalog._wells import TABLE_KINDS as TABLE_KINDS
from petrocore.catalog._wells import table_key as table_key
