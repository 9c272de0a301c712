"""Internal: the static HTML report."""
