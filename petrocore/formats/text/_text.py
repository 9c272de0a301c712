"""Bytes to text: the one place where encodings and line ends are dealt with."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.text import limits as _limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
"""Windows (which holds Latin-1), DOS and old Macintosh. The first wins a draw."""
_USUAL_CHARACTERS = frozenset("áàâãäåæçéêíñóôõöøúüÁÀÂÃÄÅÆÇÉÊÍÑÓÔÕÖØÚÜ°ºªµ²³–“”’")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xc2[\xb0-\xba]")
"""An accented letter or a unit sign in UTF-8. In a code page these pairs spell nothing."""
_BROKEN_LETTER = re.compile(r"[a-z][ÃÂ]\w*|[A-Z][ÃÂ]\S?[a-z]+|\S[¡-¨º\ufffd][a-z]+")
"""Half of such a pair, read in a code page."""
_ASCII = bytes(range(128))
_KNOWN_AS: ContextVar[tuple[Path, str] | None] = ContextVar("known_as", default=None)


@dataclass(frozen=True)
class DecodedText:
    text: str
    decisions: tuple[Decision, ...] = ()


def file_setting(path: Path | str, key: str) -> str:
    """The key of petrocore.toml that settles something about one file."""
    known_path, known_name = _KNOWN_AS.get() or (None, "")
    name = known_name if known_path == Path(path) else Path(path).name
    return f'files."{name}".{key}'


@contextmanager
def known_as(path: Path, name: str) -> Iterator[None]:
    """Have ``file_setting`` give this file's path in the field's folder. A bare name matches in every folder."""
    token = _KNOWN_AS.set((path, name))
    try:
        yield
    finally:
        _KNOWN_AS.reset(token)


def read_text(path: Path, encoding: str | None = None, *, head: int | None = None) -> DecodedText:
    """The file's text, with "\\n" line ends and no byte-order or DOS end mark; with ``head``, its first bytes only."""
    data = _limits.read_bytes(path, _limits.MAX_TEXT_BYTES, head)
    is_whole = head is None or len(data) < head
    decoded = _decode(path, data, encoding or _marked_encoding(data), is_whole=is_whole)
    text = _with_plain_line_ends(decoded.text.lstrip("\ufeff"))
    if "\x1a" in text or "\0" in text:
        text = text.replace("\x1a", "").rstrip("\0")
    if "\0" in text:
        raise InputError(path, "it is not text: it holds zero bytes", "Copy or export it again")
    _check_line_lengths(path, text)
    return DecodedText(plain_characters(text), decoded.decisions)


def _decode(path: Path, data: bytes, encoding: str | None, *, is_whole: bool) -> DecodedText:
    try:
        return DecodedText(codecs.getincrementaldecoder(encoding or "utf-8")().decode(data, final=is_whole))
    except UnicodeError as error:
        bad_byte = getattr(error, "start", 0)
        if encoding:
            remedy = f"Copy the file again, or set {file_setting(path, 'encoding')}"
            raise InputError(path, f"it is not {encoding} text", remedy, f"byte {bad_byte}") from error
    if _UTF8_LETTER.search(data):
        return _decode_damaged_utf8(path, data, bad_byte)
    return _decode_code_page(path, data)


def _decode_damaged_utf8(path: Path, data: bytes, bad_byte: int) -> DecodedText:
    def as_windows(stray: re.Match[str]) -> str:
        return bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace")

    text = re.sub("[\udc80-\udcff]", as_windows, data.decode("utf-8", "surrogateescape"))
    line = data.count(b"\n", 0, bad_byte) + 1
    reason = f"{path.name} is UTF-8 but for stray bytes, first on line {line}, which are read as cp1252"
    decision = Decision("encoding", "utf-8", reason, "guessed", file_setting(path, "encoding"), warning=True)
    return DecodedText(text, (decision,))


def _decode_code_page(path: Path, data: bytes) -> DecodedText:
    code_page = _likeliest_code_page(data)
    text = data.decode(code_page, errors="replace")
    reason = f"{path.name} is not UTF-8, and its accented letters make most sense in this code page"
    broken = _BROKEN_LETTER.search(text, 0, 200_000)
    if broken:
        reason += f', though "{broken[0]}" looks like damaged UTF-8'
    decision = Decision("encoding", code_page, reason, "guessed", file_setting(path, "encoding"), warning=bool(broken))
    return DecodedText(text, (decision,))


def _with_plain_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    if "\r\r\n" in text[:10_000]:  # What a second conversion to Windows line ends leaves.
        text = text.replace("\r\r\n", "\n")
    return io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)


def plain_characters(text: str) -> str:
    """One spelling for what looks the same: accents, spaces and minus signs."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u2212", "-")


def decode_head(data: bytes) -> str:
    """Any bytes as text, roughly: enough to tell what kind of file they begin."""
    return data.decode(_marked_encoding(data) or "latin-1", "replace").lstrip("\ufeff").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that goes with each Latin letter.
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and letters.count(0) < 0.02 * len(letters):
            return encoding
    return None


def _likeliest_code_page(data: bytes) -> str:
    accented = data.translate(None, _ASCII)[:10_000]
    return max(_CODE_PAGES, key=lambda page: sum(c in _USUAL_CHARACTERS for c in accented.decode(page, "replace")))


def _check_line_lengths(path: Path, text: str) -> None:
    limit = _limits.MAX_LINE_CHARACTERS
    start = 0
    while len(text) - start > limit:
        end = text.rfind("\n", start, start + limit + 1)
        if end < 0:
            place = "line " + str(text.count("\n", 0, start) + 1)
            cause = f"the line is longer than the limit of {limit:,} characters"
            raise InputError(path, cause, "Check that this is the right file, and that it has line ends", place)
        start = end + 1
