"""Overlapping tiles over a survey, so that memory does not grow with it and an interrupted stage resumes."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from petrocore.engine.context import SCRATCH, Context
from petrocore.seismic.surfaces import Tile
from petrocore.store.disk import flush, replacing, write_atomically


def create_once(path: Path, create: Callable[[Path], object]) -> Path:
    """Make a file that tiles will fill, unless an interrupted attempt has made it and filled a part."""
    if not path.exists():
        with replacing(path) as unfinished:
            create(unfinished)
    return path


def run_tiles(
    context: Context,
    name: str,
    work: Callable[[Tile], Mapping[str, Any]],
    tiles: Sequence[Tile],
    *,
    writes: Sequence[Path],
) -> list[dict[str, Any]]:
    """Do the ``work`` of each tile that is not yet done, and return what every tile reported, in order.

    ``work`` must pickle (a module's function, or a ``partial`` of one), fill its core in the files that it ``writes``,
    and return a few statistics that JSON can hold. ``name`` tells the passes of one stage apart.
    """
    folder = context.folder / SCRATCH / name
    waiting: Iterator[Tile] = (tile for tile in tiles if not _marker(folder, tile).exists())
    for _ in context.map(partial(_finish, work, folder, tuple(writes)), waiting):
        pass
    return [json.loads(_marker(folder, tile).read_bytes()) for tile in tiles]


def _marker(folder: Path, tile: Tile) -> Path:
    return folder / f"{tile.number}.json"


def _finish(work: Callable[[Tile], Mapping[str, Any]], folder: Path, writes: tuple[Path, ...], tile: Tile) -> None:
    statistics = work(tile)
    # A marker that reached the disk before its data would leave a hole after a power cut.
    for path in writes:
        flush(path)
    write_atomically(_marker(folder, tile), json.dumps(statistics, default=lambda value: value.tolist()))
