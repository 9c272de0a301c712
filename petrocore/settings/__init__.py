"""Internal: the model of petrocore.toml. The keys are public; these classes are not."""
