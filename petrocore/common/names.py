"""Mnemonics and headings, made comparable."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def name_key(text: str) -> str:
    """Upper case, without accents, and with "_" for whatever is not a letter or a digit.

    >>> name_key(" Poço (nome) ")
    'POCO_NOME'
    """
    decomposed = unicodedata.normalize("NFKD", text)
    unaccented = "".join(character for character in decomposed if not unicodedata.combining(character))
    return re.sub(r"[\W_]+", "_", unaccented.upper()).strip("_")
