"""The tasks of ties."""

from tasks.ties._task import STAGE as tie

__all__ = ["tie"]
