"""The petrocore command."""
