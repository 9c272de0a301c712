"""Which format a log file is in, by its content and whatever it is called."""

import re
from pathlib import Path
from typing import Literal

from petrocore.errors import InputError
from petrocore.formats.text import decode_head
from petrocore.formats.text import limits as _limits

LogFormat = Literal["las", "dlis", "lis"]

_BY_SUFFIX: dict[str, LogFormat] = {".las": "las", ".dlis": "dlis", ".dls": "dlis", ".lis": "lis", ".lti": "lis"}
_HEAD_BYTES = 65_536
_ANY_SIZE = 1 << 62
_LAS_START = re.compile(r"^[ \t]*~(?:[VWC](?:\s|$)|VERS|WELL|CURVE)", re.IGNORECASE | re.MULTILINE)
_LIDAR_SIGNATURE = b"LASF"
_DLIS_STORAGE_LABEL = re.compile(rb"V1\.\d\dRECORD")
_LIS_HEADER_LENGTHS = {128: 58, 130: 128, 132: 128}
"""Of file, tape and reel headers, by record type."""
_LIS_RECORD_HEAD_BYTES = 4
_LIS_LONGEST_TRAILER_BYTES = 12


def log_format(path: Path) -> LogFormat | None:
    """None for any other file, such as a sheet."""
    head = _limits.read_bytes(path, _ANY_SIZE, head=_HEAD_BYTES)
    # A tape image puts 12 bytes, the first 8 of them zero, before its first record.
    first_record = head[12:] if head.startswith(bytes(8)) else head
    if _DLIS_STORAGE_LABEL.search(head, 0, 300) or _is_dlis_file_header(first_record):
        return "dlis"
    if _is_lis_header(first_record):
        return "lis"
    return "las" if _LAS_START.search(decode_head(head)) else None


def format_to_read(path: Path) -> LogFormat | None:
    """A file that does not start as its suffix promises goes to that reader, which says what is wrong."""
    by_content = log_format(path)
    if by_content:
        return by_content
    if _limits.read_bytes(path, _ANY_SIZE, head=len(_LIDAR_SIGNATURE)) == _LIDAR_SIGNATURE:
        raise InputError(path, "it is a lidar point cloud, not a well log", "List it under ignore")
    return _BY_SUFFIX.get(path.suffix.lower())


def _is_dlis_file_header(record: bytes) -> bool:
    """A visible record of version 1, which opens with an explicit record of type 0."""
    return record[2:4] == b"\xff\x01" and record[6:8] == b"\x80\x00"


def _is_lis_header(record: bytes) -> bool:
    """A record of a header's type and length, which starts with text."""
    if len(record) <= _LIS_RECORD_HEAD_BYTES + min(_LIS_HEADER_LENGTHS.values()):
        return False
    record_type = record[_LIS_RECORD_HEAD_BYTES]
    if record_type not in _LIS_HEADER_LENGTHS:
        return False
    trailer_bytes = int.from_bytes(record[:2]) - _LIS_RECORD_HEAD_BYTES - _LIS_HEADER_LENGTHS[record_type]
    is_text = all(byte == 0 or ord(" ") <= byte <= ord("~") for byte in record[6:50])
    return 0 <= trailer_bytes <= _LIS_LONGEST_TRAILER_BYTES and is_text
