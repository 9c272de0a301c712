"""What carries a run out: workers, the Prefect server, deployments, UI artifacts and the webhook."""
