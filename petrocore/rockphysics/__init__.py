"""Rock physics on arrays. Moduli in GPa, densities in g/cm3, velocities in m/s."""
