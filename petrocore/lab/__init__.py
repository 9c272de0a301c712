"""Laboratory velocities of core plugs."""
