"""Runs the checks of an artifact with Great Expectations, whose import costs seconds."""

from expectations.gate._gate import check_artifact as check_artifact
from expectations.gate._suites import named_expectation as named_expectation
