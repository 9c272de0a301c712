"""Internal: one module per stage. Each loads its inputs, calls the science and declares what it stores."""
