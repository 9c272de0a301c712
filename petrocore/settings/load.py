"""Read petrocore.toml, and say exactly what is wrong with it."""

import codecs
import difflib
import json
import re
import tomllib
import typing
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from petrocore.errors import SettingsError
from petrocore.settings.layers import Scoped
from petrocore.settings.root import Settings

SETTINGS_FILE = "petrocore.toml"


def load_settings(path: Path) -> Settings:
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}. Check the path of the settings file.") from error
    try:
        text = raw.decode("utf-16" if raw[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise SettingsError(f"{path}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from error
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(
            f"{path}: {error}. Mend that line: decimals take a point, text takes quotes, and paths take /."
        ) from error
    return _validated(tables, str(path))


def settings_from(source: str | Path | Mapping[str, Any] | None) -> Settings:
    """From a notebook: the path of a petrocore.toml, its tables as a dict, or nothing."""
    if isinstance(source, str | Path):
        return load_settings(Path(source).expanduser())
    return _validated(source or {}, "The settings")


def scoped(
    section: str,
    settings: str | Path | Mapping[str, Any] | None = None,
    *,
    well: str | None = None,
    survey: str | None = None,
) -> Scoped[Any]:
    """One section of the settings, as the functions of the science take it, for one well or survey or for the field.

    `settings` is the path of a petrocore.toml, or its tables as a dict. Where a function takes the plain section,
    pass `scoped(...).at()`.

    >>> scoped("pay", {"wells": {"F-12": {"pay": {"sw_max": 0.6}}}}, well="F-12").at().sw_max
    0.6
    """
    models: list[Any] = [field.annotation for field in Settings.model_fields.values()]
    sections = {model.section: model for model in models if hasattr(model, "section")}
    if section not in sections:
        raise SettingsError(f"There is no section {section}. There are: {', '.join(sections)}.")
    return Scoped.of(settings_from(settings), sections[section], well=well, survey=survey)


def _validated(tables: Mapping[str, Any], source: str) -> Settings:
    try:
        return Settings.model_validate(tables)
    except ValidationError as error:
        raise SettingsError("\n".join(f"{source}, {_explain(fault)}" for fault in error.errors())) from error


def _explain(fault: ErrorDetails) -> str:
    place = fault["loc"]
    key = _key_of(place)
    given = fault["input"]
    if fault["type"] == "missing":
        return f"{key}: this key is needed. Add it."
    if fault["type"] == "list_type" and isinstance(given, dict):
        return f"{key}: there may be several of these. Write [[{key}]], with two brackets."
    if fault["type"] == "list_type":
        return f"{key} = {given!r}: it takes a list. Write [{json.dumps(given, default=str)}]."
    if fault["type"] != "extra_forbidden":
        return f"{key} = {given!r}: {fault['msg'].removeprefix('Value error, ')}."
    known = _keys_at(place[:-1])
    near = difflib.get_close_matches(str(place[-1]), known, n=1)
    if near:
        return f"{key}: unknown key. Did you mean {near[0]}?"
    return f"{key}: unknown key. That table takes {', '.join(known)}."


def _key_of(place: Sequence[str | int]) -> str:
    if len(place) > 1 and place[0] in ("checks", "stages") and isinstance(place[1], int):
        return f"[[{place[0]}]] number {place[1] + 1}, {_key_of(place[2:])}".removesuffix(", ")
    return ".".join(str(part) if re.fullmatch(r"[\w-]+", str(part)) else json.dumps(part) for part in place)


def _keys_at(place: Sequence[str | int]) -> list[str]:
    model: type[BaseModel] = Settings
    for part in place:
        if field := model.model_fields.get(str(part)):
            model = model_within(field.annotation) or model
    return list(model.model_fields)


def model_within(annotation: object) -> type[BaseModel] | None:
    """The table that a key holds, if it holds one or many."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(model_within, typing.get_args(annotation))), None)
