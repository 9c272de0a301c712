"""The text header: 40 cards of 80 characters. segyio garbles ASCII when it reads one, and accents when it writes."""

import re

ASCII = "latin-1"
EBCDIC = "cp037"
CARD_LENGTH = 80
FREE_CARDS = 38
"""The last two name the revision and end the header."""
CARD_PREFIX_LENGTH = 4
"""Such as "C12 "."""
CARD_TEXT_LENGTH = CARD_LENGTH - CARD_PREFIX_LENGTH

WRITTEN_BY = "Written by petrocore"
WRITTEN_AS_LINE = "Layout: one line, in file order"
"""The marks by which a volume of our own is read back as it was written, without its survey's settings."""


def decode_text(block: bytes) -> str:
    """A text header as lines, from whichever of EBCDIC and ASCII gives more plain characters."""
    text = max(block.decode(ASCII), block.decode(EBCDIC), key=_count_plain_characters)
    # Some writers end their lines instead of padding them. A few line feeds may be mere junk.
    if text.count("\n") > 3:
        lines = text.splitlines()
    else:
        lines = [text[start : start + CARD_LENGTH] for start in range(0, len(text), CARD_LENGTH)]
    return "\n".join(_printable(line).rstrip() for line in lines)


def encode_text(lines: list[str], revision: int) -> bytes:
    """As numbered cards in EBCDIC. What does not fit is cut off."""
    free_cards = (lines + [""] * FREE_CARDS)[:FREE_CARDS]
    cards = [*free_cards, "SEG Y REV1" if revision == 1 else "SEG-Y_REV2.0", "END TEXTUAL HEADER"]
    numbered = [f"C{number:2} {card}"[:CARD_LENGTH].ljust(CARD_LENGTH) for number, card in enumerate(cards, 1)]
    return "".join(numbered).encode(EBCDIC, "replace")


def card_texts(text: str) -> list[str]:
    """The lines of a decoded header that are not blank, without their card numbers."""
    lines = [line for line in text.split("\n") if len(line) > CARD_PREFIX_LENGTH]
    return [line[CARD_PREFIX_LENGTH:] if line.startswith("C") else line for line in lines]


def closes_extended_text(block: bytes) -> bool:
    return any("((seg:endtext))" in block.decode(code).replace(" ", "").lower() for code in (ASCII, EBCDIC))


def _count_plain_characters(text: str) -> int:
    return len(re.findall("[A-Za-z0-9 ]", text))


def _printable(line: str) -> str:
    return "".join(character if character.isprintable() else " " for character in line)
