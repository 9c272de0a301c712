"""The [logs] table, and the keys of [files."path"] that bear on text and logs."""

from typing import Literal

from pydantic import Field, field_validator

from petrocore.common.curves import STANDARD
from petrocore.settings.section import Section


class LogSettings(Section):
    """How log curves are named, chosen and spliced."""

    section = "logs"

    aliases: dict[str, list[str]] = Field(default_factory=dict)
    """More mnemonics for a standard curve, preferred to the built-in ones: ``{ GR = ["RAIOS_G"] }``."""
    use: dict[str, list[str]] = Field(default_factory=dict)
    """The only mnemonics that may supply a standard curve, the best first: ``{ RT = ["LLD", "ILD"] }``."""
    ignore: list[str] = Field(default_factory=list)
    """Mnemonics that are not read; ``*`` and ``?`` are wildcards."""
    prefer_files: list[str] = Field(default_factory=list)
    """File names, the best first, whose curves win where files overlap; ``*`` and ``?`` are wildcards."""
    step_m: float | None = Field(default=None, ge=0.001, le=10)
    """Resample every log to this depth step. Without it, the depths of the run with the most measurements are kept."""

    @field_validator("aliases", "use")
    @classmethod
    def _names_are_standard(cls, table: dict[str, list[str]]) -> dict[str, list[str]]:
        if unknown := sorted(set(table) - set(STANDARD)):
            raise ValueError(f"{unknown[0]} is not a standard curve; those are {', '.join(STANDARD)}")
        return table


class LogFileSettings(Section):
    """The keys of [files."path"] that bear on text and on log curves."""

    encoding: str | None = None
    """The text encoding, such as "cp1252"."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark."""
    delimiter: Literal[",", ";", "\t", "|", " "] | None = None
    """What stands between values; " " is any run of spaces and tabs."""
    nulls: list[float] | None = None
    """The numbers that mean "no value", beside the one that the file declares. Without it, -999.25 and its like."""
    units: dict[str, str] = Field(default_factory=dict)
    """The unit of a log curve, by its mnemonic, over what the file says: ``{ NPHI = "%" }``."""
    depth_column: str | None = None
    """The mnemonic or heading of a log's measured depth."""
    depth_unit: Literal["m", "ft", "0.1 in", "in", "cm", "mm"] | None = None
    """The unit of the depths, over what the file says."""
    well: str | None = None
    """The well that the file belongs to, over what the file says."""
    accept_truncated: bool = False
    """True: read a log file that seems cut short, as far as it goes."""
    skip_bad_rows: bool = False
    """True: leave out the rows of a log that have too few or too many values, instead of refusing the file."""

    @field_validator("encoding")
    @classmethod
    def _encoding_exists(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "ascii")
        except LookupError:
            raise ValueError(f'"{encoding}" is not a text encoding; try "utf-8" or "cp1252"') from None
        return encoding
