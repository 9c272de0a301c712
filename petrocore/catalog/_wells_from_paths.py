"""The well of a file that names none, from its own name and those of its folders."""

import re
from collections.abc import Mapping
from pathlib import Path

from petrocore.catalog._names import (
    Key,
    are_related,
    has_number,
    is_bare_number,
    lies_within,
    naming_part,
    spelled_naming_part,
    well_key,
)
from petrocore.catalog._patterns import printable
from petrocore.catalog._register import WellRegister

_LIKE_A_WELL_NAME = re.compile(r"\b[a-z]{1,4} \d{1,3}\b")


def home_folder(path: Path, root: Path) -> Path:
    """The file's folder, or the one above where that is only called "logs" or the like."""
    folder = path.parent
    while folder != root and folder != folder.parent and not naming_part(folder.name):
        folder = folder.parent
    return folder


def name_for_log(register: WellRegister, path: Path, logs_at_home: Mapping[Path, int]) -> tuple[str, str]:
    """A name for the well of a log, and the reason. `logs_at_home` counts the log files of each home folder."""
    home = home_folder(path, register.root)
    in_own_folder = home != register.root
    file_name = naming_part(path.stem)
    folder_name = well_key(home.name)
    only_well = register.only_well_under(home)
    well_of_folder = register.index.exact(folder_name) or printable(home.name)
    by_folder = f"the file names no well, and lies in the folder {printable(home.name)}"

    is_numbered_run = in_own_folder and is_bare_number(file_name) and file_name != well_key(path.stem)
    repeats_folder = lies_within(file_name, folder_name) and (in_own_folder or only_well)
    if not file_name or is_numbered_run or repeats_folder:
        return only_well or well_of_folder, by_folder

    mentioned = register.index.well_mentioned_in(path.stem)
    if mentioned:
        return mentioned, "the file names no well, but its own name does"

    if in_own_folder and only_well and are_related(folder_name, well_key(only_well)):
        return only_well, by_folder
    if in_own_folder and not register.wells_under(home) and _is_one_well(folder_name, file_name, logs_at_home[home]):
        return well_of_folder, by_folder
    return printable(spelled_naming_part(path.stem)), "the file names no well, so its own name is used"


def _is_one_well(folder_name: Key, file_name: Key, log_count: int) -> bool:
    """Whether a folder is one well, and not a field whose files are the wells. A well's name mostly has a number."""
    if not has_number(file_name):
        return True
    return has_number(folder_name) and (log_count == 1 or lies_within(folder_name, file_name))


def well_near(register: WellRegister, path: Path) -> str | None:
    """The well of a table or a trace: the only one in its folder, unless its name points at another."""
    if path in register.listed_under:
        return register.listed_under[path]
    folder = next((folder for folder in path.parents if register.wells_under(folder)), None)
    owner = register.only_well_under(folder) if folder and folder.is_relative_to(register.root) else None
    file_name = naming_part(path.stem)
    if owner and file_name and lies_within(file_name, well_key(owner)):
        return owner

    folders_between = [parent.name for parent in path.parents if folder and folder in parent.parents]
    names = [path.stem, *folders_between]
    for name in names:
        mentioned = register.index.well_mentioned_in(name)
        if mentioned:
            return mentioned
    if owner is None or folder is None:
        return None
    folder_is_named_for_owner = are_related(well_key(folder.name), well_key(owner))
    if any(_names_another_well(naming_part(name), well_key(owner), folder_is_named_for_owner) for name in names):
        return None
    return owner


def _names_another_well(name: Key, well: Key, folder_is_named_for_well: bool) -> bool:
    """W-2 beside W-1 does. So does B-2, unless it lies in a folder that is named for W-1."""
    if len(name) < 2 or not has_number(name) or lies_within(name, well):
        return False
    if name[0] in well:
        return True
    return not folder_is_named_for_well and bool(_LIKE_A_WELL_NAME.search(" ".join(name)))
