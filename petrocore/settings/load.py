"""Read petrocore.toml, and say exactly what is wrong with it."""

import codecs
import difflib
import json
import re
import tomllib
import typing
from collections.abc import Sequence
from pathlib import Path

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from petrocore.errors import SettingsError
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
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(
            f"{path}: {error}. Mend that line: decimals take a point, text takes quotes, and paths take /."
        ) from error
    except ValidationError as error:
        raise SettingsError("\n".join(f"{path}, {_explain(fault)}" for fault in error.errors())) from error


def _explain(fault: ErrorDetails) -> str:
    place = fault["loc"]
    key = ".".join(str(part) if re.fullmatch(r"[\w-]+", str(part)) else json.dumps(part) for part in place)
    if fault["type"] == "missing":
        return f"{key}: this key is needed. Add it."
    if fault["type"] != "extra_forbidden":
        return f"{key} = {fault['input']!r}: {fault['msg'].removeprefix('Value error, ')}."
    known = _keys_at(place[:-1])
    if near := difflib.get_close_matches(str(place[-1]), known, n=1):
        return f"{key}: unknown key. Did you mean {near[0]}?"
    return f"{key}: unknown key. That table takes {', '.join(known)}."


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
