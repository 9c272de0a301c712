"""The textbook equations: arrays in, arrays out."""
