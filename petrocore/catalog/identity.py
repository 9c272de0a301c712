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
)
from petrocore.formats.text import file_setting, is_workbook, read_text, words_of
from petrocore.formats.text.limits import raise_if_unopened
from petrocore.settings.files import FileSettings
from petrocore.store.entries import FileKind

Contents = tuple[tuple[FileKind, str | None], ...]

_HEAD_BYTES = 64_000
"""So much of a text file tells its kind."""
_HEADINGS_BYTES = 2000
_LARGEST_SURVEY_BYTES = 500_000
"""A larger LAS file holds logs, whatever its curves are called."""
_FEWEST_LOG_ROWS = 20
_COARSEST_LOG_STEP = 1.0
"""In the file's own unit of depth. Plugs and stations lie further apart."""
_LEAST_SHARE_OF_FINE_STEPS = 0.9
_DEPTH_WORDS = frozenset(["depth", "dept", "md", "prof", "profundidade"])
_LOG_WORDS = frozenset(["gr", "rhob", "dt"])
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
_NOT_INPUT = {suffix: what for what, suffixes in _OTHER_SUFFIXES.items() for suffix in suffixes.split()}


@dataclass(frozen=True)
class Identity:
    contents: Contents = ()
    """Each kind of data in the file, with each well as the file spells it, or None where it names none."""
    cause: str = ""
    """Why it has no contents."""
    remedy: str = ""
    """What to do about that, if anything."""
    is_data: bool = True
    """False for what is plainly not input, such as a picture."""
    single_trace: bool = False
    in_feet: bool = False
    """Whether a SEG-Y file says that its coordinates are."""
    well_number: str = ""
    """The UWI or API number of a LAS file."""

    @property
    def kinds(self) -> list[FileKind]:
        return list(dict.fromkeys(kind for kind, _ in self.contents))

    @property
    def problem(self) -> str:
        """The cause and the remedy as one message."""
        return f"{self.cause}. {self.remedy}" if self.remedy else self.cause


def identify(path: Path, options: FileSettings) -> Identity:
    """A file that is of a kind but cannot be read keeps that kind, so that its reader reports the fault."""
    try:
        return identify_by_content(path, options)
    except OSError as error:
        return identify_unopened(path, options, error)


def identify_unopened(path: Path, options: FileSettings, error: OSError) -> Identity:
    kind = options.kind or _kind_by_suffix(path) or kind_by_name(path)
    if kind:
        return _of_kind(cast(FileKind, kind))
    return Identity(cause=f"it cannot be opened ({error.strerror})", remedy="Check its path and permissions")


def identify_by_content(path: Path, options: FileSettings) -> Identity:
    """Raises `OSError` if the file cannot be opened."""
    suffix = path.suffix.lower()
    if options.kind is None and suffix in _NOT_INPUT:
        return Identity(cause=f"it is {_NOT_INPUT[suffix]}", is_data=False)
    kind = options.kind or _kind_by_suffix(path)
    if kind in ("horizon", "faults", "lab"):
        return _of_kind(kind)
    if kind == "seismic":
        return _identify_seismic(path) or _of_kind("seismic")
    try:
        if kind == "logs" or (kind is None and log_format(path)):
            return _identify_log_file(path, options)
        return _identify_text_or_workbook(path, options)
    except InputError as error:
        raise_if_unopened(error)
        return _identify_refused(path, options, error)


def holds_logs(table: SideTable) -> bool:
    """A log may carry a column of zones, times, inclinations or permeabilities, and is still a log."""
    grid = table.grid
    if grid.roles & {"sample", "base"} or table.kind == "positions" or all(heading.role for heading in grid.headings):
        return False
    return hinted_kind(grid) != table.kind and sheet_looks_like_logs(grid.sheet)


def _of_kind(kind: FileKind) -> Identity:
    return Identity(((kind, None),))


def _kind_by_suffix(path: Path) -> FileKind | None:
    suffix = path.suffix.lower()
    if suffix in _LOG_SUFFIXES:
        return "logs"
    return "seismic" if suffix in _SEISMIC_SUFFIXES else None


def _identify_refused(path: Path, options: FileSettings, error: InputError) -> Identity:
    """A file that cannot be read as text may be seismic, or may show by its name or first words what it should be."""
    seismic = _identify_seismic(path) if options.kind is None else None
    if seismic:
        return seismic
    kind = options.kind or kind_by_name(path)
    if kind:
        return _of_kind(cast(FileKind, kind))
    if _starts_with_log_headings(path):
        return _of_kind("logs")
    cause = f"{error.place}: {error.cause}" if error.place else error.cause
    return Identity(cause=cause, remedy=error.remedy)


def _starts_with_log_headings(path: Path) -> bool:
    with path.open("rb") as stream:
        start = stream.read(_HEADINGS_BYTES)
    words = set(words_of(start.replace(b"\0", b"").decode("latin-1")))
    return bool(_DEPTH_WORDS & words and _LOG_WORDS & words)


def _identify_seismic(path: Path) -> Identity | None:
    try:
        segy = open_segy(path)
    except InputError as error:
        raise_if_unopened(error)
        return None  # The seismic stage reads it with the survey's settings, and reports what is wrong.
    in_feet = segy.positions.metres_per_unit != 1
    return Identity((("seismic", None),), single_trace=segy.trace_count == 1, in_feet=in_feet)


def _identify_log_file(path: Path, options: FileSettings) -> Identity:
    is_las = log_format(path) == "las"
    surveys = _surveys_in_las(path, options) if is_las and options.kind is None else ()
    contents = surveys or _logs_in(path, options)
    _, first_well = contents[0]
    if is_las and len(contents) == 1 and first_well:
        return Identity(contents, well_number=_well_number(path, options))
    return Identity(contents)


def _well_number(path: Path, options: FileSettings) -> str:
    try:
        return well_number_in_las(path, options)
    except InputError as error:
        raise_if_unopened(error)
        return ""  # Its header lies further in than a number is looked for.


def _logs_in(path: Path, options: FileSettings) -> Contents:
    try:
        wells = wells_in_logs(path, options)
    except InputError as error:
        raise_if_unopened(error)
        wells = []  # Ingest reads the file again, and fails the well with this message.
    return tuple(("logs", well) for well in dict.fromkeys(wells or [None]))


def _surveys_in_las(path: Path, options: FileSettings) -> Contents:
    """Empty unless the file holds deviation surveys and nothing else."""
    if path.stat().st_size > _LARGEST_SURVEY_BYTES:
        return ()
    try:
        if not _INCLINATION_CURVE.search(read_text(path, options.encoding, head=_HEAD_BYTES).text):
            return ()
        tables = find_tables(read_grids(path, options), options)
    except InputError as error:
        raise_if_unopened(error)
        return ()  # It is read as logs, and that reader reports the fault.
    only_surveys = all(table.kind == "survey" and not sheet_looks_like_logs(table.grid.sheet) for table in tables)
    return _contents_of(tables) if only_surveys else ()


def _identify_text_or_workbook(path: Path, options: FileSettings) -> Identity:
    if path.stat().st_size == 0:
        return Identity(cause="it is empty")
    is_text = not is_workbook(path)
    if is_text:
        text = read_text(path, options.encoding, head=_HEAD_BYTES).text
        if options.kind == "agp" or (options.kind is None and looks_like_agp(text)):
            return Identity((("agp", well_in_agp(text) or None),))
    if options.kind in READERS:
        return Identity(_contents_of(open_tables(path, options)))
    try:
        grids = read_grids(path, options, head=_HEAD_BYTES)
    except InputError as error:
        raise_if_unopened(error)
        surface = _identify_surface(path) if is_text else None
        if surface is None:
            raise
        return surface
    return _identify_grids(path, options, grids, is_text)


def _identify_grids(path: Path, options: FileSettings, grids: list[Grid], is_text: bool) -> Identity:
    if any(looks_like_lab(grid.sheet, options) for grid in grids):
        return _of_kind("lab")
    tables = [table for table in find_tables(grids, options) if not holds_logs(table)]
    # Named points without headings may be a horizon as well as tops.
    surely_tables = any(not table.guessed or table.kind in ("survey", "checkshots") for table in tables)
    surface = _identify_surface(path) if is_text and not surely_tables else None
    if surface:
        return surface

    sheets_of_tables = {table.grid.sheet.name for table in tables}
    has_logs = any(_may_be_logs(grid, options) for grid in grids if grid.sheet.name not in sheets_of_tables)
    if tables and is_text and path.stat().st_size > _HEAD_BYTES:
        tables = open_tables(path, options)  # More wells may follow the part that was read.
    logs = _logs_in(path, options) if has_logs else ()
    contents = logs + _contents_of(tables)
    if contents:
        return Identity(contents)
    if not any(len(grid.rows) > 1 for grid in grids):
        return Identity(cause="it holds no table of numbers", is_data=False)
    return Identity(
        cause="its columns are not those of logs, tops, a survey, check-shots, positions, core plugs, lithology or a"
        " horizon",
        remedy=f"If it is one of those, set {file_setting(path, 'kind')} and columns",
    )


def _identify_surface(path: Path) -> Identity | None:
    if looks_like_horizon(path):
        return _of_kind("horizon")
    return _of_kind("faults") if looks_like_faults(path) else None


def _may_be_logs(grid: Grid, options: FileSettings) -> bool:
    return bool(options.depth_column) or sheet_looks_like_logs(grid.sheet) or _is_finely_sampled(grid)


def _is_finely_sampled(grid: Grid) -> bool:
    """Logs whose mnemonics are all unknown, which logs.aliases may name, or that hold only labels."""
    column = next((place for place, heading in enumerate(grid.headings) if heading.role in ("md", "depth")), None)
    if column is None or len(grid.rows) < _FEWEST_LOG_ROWS:
        return False
    depth = grid.sheet.numbers([row.cells[column] if column < len(row.cells) else "" for row in grid.rows])
    steps = np.abs(np.diff(depth))
    is_fine = (steps > 0) & (steps <= _COARSEST_LOG_STEP)
    return bool(is_fine.mean() > _LEAST_SHARE_OF_FINE_STEPS)


def _contents_of(tables: list[SideTable]) -> Contents:
    return tuple(dict.fromkeys((cast(FileKind, table.kind), well) for table in tables for well in table.rows))
