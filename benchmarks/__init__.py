"""Accuracy, speed and memory, measured through the product's own defaults."""
