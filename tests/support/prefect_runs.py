"""What Prefect's database holds of a run."""

from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId


def of_runs(*ids):
    return FlowRunFilter(id=FlowRunFilterId(any_=list(ids)))


def task_runs_of(client, *ids):
    """All of them: the server answers a page at a time."""
    runs = []
    while page := client.read_task_runs(flow_run_filter=of_runs(*ids), offset=len(runs)):
        runs += page
    return runs
