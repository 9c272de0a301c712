"""Internal: the seeded synthetic field."""
