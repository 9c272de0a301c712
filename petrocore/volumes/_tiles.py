"""A pass over the tiles of a survey, spread over the workers, that resumes where it was interrupted."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from petrocore.seismic.surfaces import Tile
from petrocore.store.artifact import SCRATCH
from petrocore.store.disk import flush, replacing, write_atomically

TileWork = Callable[[Tile], Mapping[str, Any]]


class Workspace(Protocol):
    """A folder that outlives an interruption, and workers. A task's ``Context`` is one."""

    @property
    def folder(self) -> Path: ...

    @property
    def map(self) -> Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]: ...


def create_once(path: Path, create: Callable[[Path], object]) -> Path:
    """Make a file that tiles will fill, unless an interrupted attempt has made it and filled a part."""
    if not path.exists():
        with replacing(path) as unfinished:
            create(unfinished)
    return path


def run_tiles(
    workspace: Workspace, name: str, work: TileWork, tiles: Sequence[Tile], *, writes: Sequence[Path]
) -> list[dict[str, Any]]:
    """Do the ``work`` of each tile that is not yet done, and return what every tile reported, in order.

    ``work`` must pickle (a module's function, or a ``partial`` of one), fill its core in the files that it ``writes``,
    and return a few statistics that JSON can hold. ``name`` tells the passes of one stage apart.
    """
    markers = workspace.folder / SCRATCH / name
    waiting = (tile for tile in tiles if not _marker(markers, tile).exists())
    for _ in workspace.map(partial(_do_and_mark, work, markers, tuple(writes)), waiting):
        pass
    return [json.loads(_marker(markers, tile).read_bytes()) for tile in tiles]


def _marker(markers: Path, tile: Tile) -> Path:
    """The file that says that the tile is done, and holds its statistics."""
    return markers / f"{tile.number}.json"


def _do_and_mark(work: TileWork, markers: Path, writes: tuple[Path, ...], tile: Tile) -> None:
    statistics = work(tile)
    # A marker that reached the disk before its data would leave a hole after a power cut.
    for path in writes:
        flush(path)
    write_atomically(_marker(markers, tile), json.dumps(statistics, default=lambda value: value.tolist()))
