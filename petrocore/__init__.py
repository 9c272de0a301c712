"""From raw well logs and seismic to a characterised reservoir."""
