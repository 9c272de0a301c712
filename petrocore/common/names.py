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
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", "_", letters.upper()).strip("_")
