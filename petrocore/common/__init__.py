"""Internal: what every layer shares. Array types, the standard curves, and runs of samples in depth."""
