"""Synthetic sonic, density and shear logs, and the choice among their models."""
