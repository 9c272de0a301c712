"""Internal: the Great Expectations suite of each artifact, and the gate that runs it."""

import os

# Set before Great Expectations is imported, whichever module gets there first.
os.environ["GX_ANALYTICS_ENABLED"] = "false"
