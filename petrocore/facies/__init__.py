"""Facies from logs: by rule, learned or clustered."""
