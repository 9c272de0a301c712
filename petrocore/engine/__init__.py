"""Internal: how a stage is declared, keyed, computed and committed, and the plan that orders a run."""
