"""The slow imports that every worker needs, done once in the process that workers are forked from."""

import gc

import prefect.events.worker
import prefect.task_engine  # noqa: F401
from prefect.plugins import load_prefect_collections

import expectations.gate  # noqa: F401

# Joining a flow run imports all of Prefect's plug-ins, and Dask with them.
load_prefect_collections()

# The collector would otherwise walk these millions of objects again and again, and unshare their memory.
gc.freeze()
