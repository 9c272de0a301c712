"""Write the report."""

from html import escape
from pathlib import Path

from petrocore.engine.context import Mapper, map_here
from petrocore.report.blocks import Finished
from petrocore.store.disk import write_atomically
from petrocore.store.summary import headline


def write_report(finished: Finished, mapper: Mapper = map_here) -> Path:
    index = finished.store.report / "index.html"
    write_atomically(index, f"<!doctype html><meta charset=utf-8><h1>{escape(headline(finished.state))}</h1>")
    return index
