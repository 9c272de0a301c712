"""Internal: the Great Expectations suite of each artifact, and the gate that runs it."""
