"""How a stage runs as a Prefect task: retries, logs and its final state."""
