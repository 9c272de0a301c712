"""Room for users: the curves, stages and checks that petrocore.toml adds to the pipeline."""

from tasks.own._checks import with_own_checks
from tasks.own._stages import own_stages

__all__ = ["own_stages", "with_own_checks"]
