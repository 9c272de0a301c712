"""Internal: where the work of a flow is done, on this machine or on a Dask cluster."""
