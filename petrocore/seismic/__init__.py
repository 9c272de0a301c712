"""Seismic conditioning, well ties and acoustic inversion."""
