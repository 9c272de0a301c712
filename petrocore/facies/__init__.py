"""Facies from logs: by rule, learned from labels, or clustered."""

from petrocore.facies._beds import merge_thin_beds, sand_bodies
from petrocore.facies._rules import LITHOLOGIES, classify_by_rule

__all__ = ["LITHOLOGIES", "classify_by_rule", "merge_thin_beds", "sand_bodies"]
