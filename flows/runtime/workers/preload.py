"""The slow imports that every worker needs, done once in the process that workers are forked from."""

import gc

import prefect.events.worker
import prefect.task_engine  # noqa: F401

import expectations.gate  # noqa: F401
import flows.pipeline  # noqa: F401
import tasks.runtime.stage  # noqa: F401

# The collector would otherwise walk these millions of objects again and again, and unshare their memory.
gc.freeze()
