"""The tasks of facies."""

from tasks.facies._field import STAGE as facies_model
from tasks.facies._well import STAGE as facies

__all__ = ["facies", "facies_model"]
