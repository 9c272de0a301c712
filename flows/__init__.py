"""The Prefect flows, their runners and the command line."""
