"""The tasks of ingest."""

from tasks.ingest._task import STAGE as ingest

__all__ = ["ingest"]
