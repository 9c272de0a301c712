"""A few small plots for the Prefect UI."""

from petrocore.report.blocks import Finished


def thumbnails(finished: Finished) -> list[tuple[str, str]]:
    """Titles, and PNGs as data: addresses."""
    return []
