"""The tasks of elastic."""

from tasks.elastic._field import STAGE as elastic_models
from tasks.elastic._well import STAGE as elastic

__all__ = ["elastic", "elastic_models"]
