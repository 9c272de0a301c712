"""The base of every table in petrocore.toml."""

from typing import ClassVar

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """Every key is optional, and its docstring is its entry in the settings page."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, allow_inf_nan=False)

    section: ClassVar[str]
    """Its name in petrocore.toml, for the sections that stages read."""
