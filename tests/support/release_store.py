"""The field and output folder that the first release wrote: see tests/release/write_field.py."""

import tarfile
from pathlib import Path

ARCHIVE = Path(__file__).parents[1] / "release" / "format_1.tar.xz"


def unpack_release_field(folder):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(folder, filter="data")
    return folder / "field"
