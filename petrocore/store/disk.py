"""Writing that survives a crash, and names that are safe on every file system."""

import hashlib
import os
import re
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PARTIAL = ".partial"
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def file_stem(name: str) -> str:
    """A file name for a well or survey. Two names never share one, even where the file system ignores case.

    A plain name in one case stands for itself; any other gains a hash of its exact spelling.

    >>> file_stem("L-30"), file_stem("main"), file_stem("15/9-F-12")[:11]
    ('L-30', 'main', '15_9-F-12--')
    """
    plain = re.fullmatch(r"[A-Za-z0-9]([A-Za-z0-9_-]{0,79})", name) and "--" not in name
    # Without a digit a plain name is lower case, and with one upper case: so no two differ by case alone.
    canonical = name.upper() if re.search(r"\d", name) else name.lower()
    if plain and name == canonical and not _RESERVED.fullmatch(name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    readable = re.sub(r"[^A-Za-z0-9-]+", "_", letters).strip("_-")[:60] or "well"
    return f"{readable}--{hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:10]}"


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def flush(path: Path) -> None:
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write; it takes the place of ``path`` whole, or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Dataset readers skip names that start with a dot.
    partial = path.with_name(f".{uuid.uuid4().hex}{PARTIAL}")
    try:
        yield partial
        flush(partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
