"""Internal: the artifacts, the state of the last run, and the published results."""
