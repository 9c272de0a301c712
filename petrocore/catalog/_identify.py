"""What a file holds, and for which wells, from its content and its name."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import numpy as np

from petrocore.errors import InputError
from petrocore.formats.lab import looks_like_lab
from petrocore.formats.logs import log_format, sheet_looks_like_logs, well_number_in_las, wells_in_logs
from petrocore.formats.segy import open_segy
from petrocore.formats.surfaces import looks_like_faults, looks_like_horizon
from petrocore.formats.tables import (
    READERS,
    Grid,
    SideTable,
    find_tables,
    hinted_kind,
    kind_by_name,
    looks_like_agp,
    open_tables,
    read_grids,
    well_in_agp,
    words_of,
)
from petrocore.formats.text import file_setting, is_workbook, read_text
from petrocore.formats.text.limits import raise_if_unopened
from petrocore.settings.files import FileSettings
from petrocore.store.entries import FileKind

Contents = tuple[tuple[FileKind, str | None], ...]

_HEAD_BYTES = 64_000
_LARGEST_SURVEY_BYTES = 500_000
_INCLINATION_CURVE = re.compile(r"^ {0,9}(inc|dev|hdev|drift)\w{0,12} {0,40}\.", re.IGNORECASE | re.MULTILINE)
_LOG_SUFFIXES = frozenset([".las", ".dlis", ".dls", ".lis", ".lti"])
_SEISMIC_SUFFIXES = frozenset([".sgy", ".segy", ".seg"])
_OTHER_SUFFIXES = {
    "a document": ".pdf .doc .docx .ppt .pptx .odt .rtf .md .rst .html .htm",
    "a picture": ".png .jpg .jpeg .gif .tif .tiff .bmp .svg .pds .cgm .emf",
    "an archive: unpack it if it holds data": ".zip .gz .tgz .tar .7z .rar .bz2 .xz",
    "a program or its settings": ".py .pyc .ipynb .sh .bat .exe .toml .yaml .yml .json .xml .ini .lock",
    "an array or a database, which petrocore does not read": ".npy .npz .mat .parquet .h5 .nc .db .sqlite .pkl",
}
_DESCRIBED = {suffix: what for what, suffixes in _OTHER_SUFFIXES.items() for suffix in suffixes.split()}


@dataclass(frozen=True)
class Identity:
    contents: Contents = ()
    """Each kind of data in the file, with each well as the file spells it, or None where it names none."""
    problem: str = ""
    """Why it has no contents."""
    is_data: bool = True
    """False for what is plainly not input, such as a picture."""
    single_trace: bool = False
    in_feet: bool = False
    """Whether a SEG-Y file says that its coordinates are."""
    well_number: str = ""
    """The UWI or API number of a LAS file."""


def identify(path: Path, options: FileSettings) -> Identity:
    """A file that is of a kind but cannot be read keeps that kind, so that its reader reports the fault."""
    try:
        return identify_by_content(path, options)
    except OSError as error:
        return identify_unopened(path, options, error)


def identify_unopened(path: Path, options: FileSettings, error: OSError) -> Identity:
    suffix = path.suffix.lower()
    by_suffix = "logs" if suffix in _LOG_SUFFIXES else "seismic" if suffix in _SEISMIC_SUFFIXES else None
    if kind := options.kind or by_suffix or kind_by_name(path):
        return _only(cast(FileKind, kind))
    return Identity(problem=f"it cannot be opened ({error.strerror}). Check its path and permissions")


def identify_by_content(path: Path, options: FileSettings) -> Identity:
    """Raises ``OSError`` if the file cannot be opened."""
    kind, suffix = options.kind, path.suffix.lower()
    if kind is None and suffix in _DESCRIBED:
        return Identity(problem=f"it is {_DESCRIBED[suffix]}", is_data=False)
    if kind in ("horizon", "faults", "lab"):
        return _only(kind)
    if kind == "seismic" or (kind is None and suffix in _SEISMIC_SUFFIXES):
        return _seismic(path) or _only("seismic")
    try:
        if kind == "logs" or (kind is None and (suffix in _LOG_SUFFIXES or log_format(path))):
            contents = (kind is None and _survey_in_las(path, options)) or _logs(path, options)
            named = len(contents) == 1 and contents[0][1] and log_format(path) == "las"
            return Identity(contents, well_number=_well_number(path, options) if named else "")
        return _by_content(path, options)
    except InputError as error:
        raise_if_unopened(error)
        if kind is None and (seismic := _seismic(path)):
            return seismic
        if evident := kind or kind_by_name(path) or ("logs" if _may_be_logs(path) else None):
            return _only(cast(FileKind, evident))
        where = f"{error.place}: " if error.place else ""
        return Identity(problem=f"{where}{error.cause}. {error.remedy}")


def _only(kind: FileKind) -> Identity:
    return Identity(((kind, None),))


def _seismic(path: Path) -> Identity | None:
    try:
        segy = open_segy(path)
    except InputError as error:
        raise_if_unopened(error)
        return None  # The seismic stage reads it with the survey's settings, and reports what is wrong.
    in_feet = segy.positions.metres_per_unit != 1
    return Identity((("seismic", None),), single_trace=segy.trace_count == 1, in_feet=in_feet)


def _well_number(path: Path, options: FileSettings) -> str:
    try:
        return well_number_in_las(path, options)
    except InputError as error:
        raise_if_unopened(error)
        return ""  # Its header lies further in than a number is looked for.


def _logs(path: Path, options: FileSettings) -> Contents:
    try:
        wells = wells_in_logs(path, options)
    except InputError as error:
        raise_if_unopened(error)
        wells = []  # Ingest reads the file again, and fails the well with this message.
    return tuple(("logs", well) for well in dict.fromkeys(wells or [None]))


def _survey_in_las(path: Path, options: FileSettings) -> Contents:
    if path.stat().st_size > _LARGEST_SURVEY_BYTES or log_format(path) != "las":
        return ()
    try:
        if not _INCLINATION_CURVE.search(read_text(path, options.encoding, head=_HEAD_BYTES).text):
            return ()
        tables = find_tables(read_grids(path, options), options)
    except InputError as error:
        raise_if_unopened(error)
        return ()  # It is read as logs, and that reader reports the fault.
    only_surveys = all(table.kind == "survey" and not sheet_looks_like_logs(table.grid.sheet) for table in tables)
    return _wells_of(tables) if only_surveys else ()


def _may_be_logs(path: Path) -> bool:
    with path.open("rb") as stream:
        words = words_of(stream.read(2000).replace(b"\0", b"").decode("latin-1"))
    return bool({"depth", "dept", "md", "prof", "profundidade"} & set(words) and {"gr", "rhob", "dt"} & set(words))


def _by_content(path: Path, options: FileSettings) -> Identity:
    if path.stat().st_size == 0:
        return Identity(problem="it is empty")
    workbook = is_workbook(path)
    if not workbook:
        text = read_text(path, options.encoding, head=_HEAD_BYTES).text
        if options.kind == "agp" or (options.kind is None and looks_like_agp(text)):
            return Identity((("agp", well_in_agp(text) or None),))
    if options.kind in READERS:
        return Identity(_wells_of(open_tables(path, options)))
    try:
        grids = read_grids(path, options, head=_HEAD_BYTES)
    except InputError as error:
        raise_if_unopened(error)
        if workbook or (gridded := _gridded_kind(path)) is None:
            raise
        return _only(gridded)
    if any(looks_like_lab(grid.sheet, options) for grid in grids):
        return _only("lab")
    tables = [table for table in find_tables(grids, options) if not holds_logs(table)]
    # Named points without headings may be a horizon as well as tops.
    sure = any(not table.guessed or table.kind in ("survey", "checkshots") for table in tables)
    if not sure and not workbook and (gridded := _gridded_kind(path)):
        return _only(gridded)

    tabs = {table.grid.sheet.name for table in tables}
    others = [grid for grid in grids if grid.sheet.name not in tabs]
    has_logs = any(options.depth_column or sheet_looks_like_logs(g.sheet) or _finely_sampled(g) for g in others)
    if tables and not workbook and path.stat().st_size > _HEAD_BYTES:
        tables = open_tables(path, options)
    if contents := (_logs(path, options) if has_logs else ()) + _wells_of(tables):
        return Identity(contents)
    if not any(len(grid.rows) > 1 for grid in grids):
        return Identity(problem="it holds no table of numbers", is_data=False)
    return Identity(
        problem="its columns are not those of logs, tops, a survey, check-shots, positions, core plugs, lithology or a"
        f" horizon. If it is one of those, set {file_setting(path, 'kind')} and columns"
    )


def _gridded_kind(path: Path) -> FileKind | None:
    return "horizon" if looks_like_horizon(path) else "faults" if looks_like_faults(path) else None


def holds_logs(table: SideTable) -> bool:
    """A log may carry a column of zones, times, inclinations or permeabilities, and is still a log."""
    grid = table.grid
    if grid.roles & {"sample", "base"} or table.kind == "positions" or all(h.role for h in grid.headings):
        return False
    return hinted_kind(grid) != table.kind and sheet_looks_like_logs(grid.sheet)


def _finely_sampled(grid: Grid) -> bool:
    """Logs whose mnemonics are all unknown, which logs.aliases may name, or that hold only labels."""
    index = next((i for i, heading in enumerate(grid.headings) if heading.role in ("md", "depth")), None)
    if index is None or len(grid.rows) < 20:
        return False
    steps = np.abs(np.diff(grid.sheet.numbers(["".join(row.cells[index : index + 1]) for row in grid.rows])))
    return bool(((steps > 0) & (steps <= 1)).mean() > 0.9)


def _wells_of(tables: list[SideTable]) -> Contents:
    return tuple(dict.fromkeys((cast(FileKind, table.kind), well) for table in tables for well in table.rows))
