"""Internal: one Prefect task per stage."""
