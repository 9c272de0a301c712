"""Internal: which files make which well and which survey."""
