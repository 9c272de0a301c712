"""Text reduced to its words, so that case, accents and punctuation make no difference."""

import re
import unicodedata
from collections.abc import Mapping

_SUMMARY = re.compile(r"(?:(?:sub)?totals?|sum|soma|mean|average|m[eé]dia|min|max)\W*", re.IGNORECASE)


def plain_text(text: str) -> str:
    """Lower case and without accents, with the signs of units spelled out."""
    text = re.sub(r"(?<=\b[nN])[º°]", "o", text)  # Nº is a number, not an angle.
    text = re.sub("[º°]", " deg ", text).replace("%", " pct ")
    decomposed = unicodedata.normalize("NFKD", text).replace("μ", "u")
    return "".join(character for character in decomposed if not unicodedata.combining(character)).casefold()


def words_of(text: str) -> list[str]:
    """The words and numbers of ``plain_text``.

    >>> words_of("Inclinação (°)"), words_of("Plug Nº_2")
    (['inclinacao', 'deg'], ['plug', 'no', '2'])
    """
    return re.findall(r"[^\W_]+", plain_text(text))


def key_of(text: str) -> str:
    """What is left of a word or a name without its case, accents, spaces and marks."""
    return "".join(words_of(text))


def by_spelling(spellings: Mapping[str, str]) -> dict[str, str]:
    """Turn each meaning and its spellings, parted by spaces, into each spelling and its meaning."""
    return {spelling: meaning for meaning, words in spellings.items() for spelling in words.split()}


def is_summary(cell: str) -> bool:
    """Whether a cell labels a row of totals or statistics."""
    return bool(_SUMMARY.fullmatch(cell))
