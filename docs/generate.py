"""Write the pages that follow from declarations: `python -m docs.generate`. A test keeps them current."""

import json
import types
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel, JsonValue
from pydantic.fields import FieldInfo

from flows.pipeline import STAGES
from petrocore.engine.publish import WIDE_LOGS_STAGE
from petrocore.settings.load import model_within
from petrocore.settings.root import Settings
from petrocore.store.schema import Bounds, Column, Table

_GENERATED = "<!-- Written by `python -m docs.generate` from the declarations in the code. -->"
_SETTINGS_HEAD = """\
`petrocore.toml` sits in the field's folder, or wherever `--config` says. `petrocore init` writes a first one. Every
key is optional, an unknown key is an error, and paths are relative to the file. Where no default is shown, petrocore
picks the value and records why.

```toml
[petrophysics]
rw = 0.02

[zones."Hugin Fm.".petrophysics]
matrix_density = 2.65

[wells."15/9-F-12".petrophysics]
saturation_method = "indonesia"

[wells."15/9-F-12".zones."Hugin Fm.".pay]
sw_max = 0.6
```

A narrower table wins, key by key: field < survey < zone < well < zone of a well. Zone names match whatever their case
and punctuation, and a run warns of a zone that no well has."""
_NAMES = {float: "number", int: "whole number", str: "text", bool: "true or false"}


def _row(*cells: str) -> str:
    return "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|").replace("``", "`") for cell in cells) + " |"


def _table(header: list[str], rows: list[str]) -> str:
    return "\n".join([_row(*header), _row(*["---"] * len(header)), *rows])


def _kind(annotation: Any) -> str:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal:
        return ", ".join(f"`{json.dumps(value)}`" for value in arguments)
    if origin is typing.Annotated:
        return _kind(arguments[0])
    if origin in (typing.Union, types.UnionType):
        return " or ".join(_kind(each) for each in arguments if each is not type(None))
    if origin is dict:
        return f"table of {_kind(arguments[1])}"
    if origin is tuple and arguments[-1] is not Ellipsis:
        return f"[{', '.join(map(_kind, arguments))}]"
    if origin in (list, tuple):
        return f"list of {_kind(arguments[0])}"
    if annotation is JsonValue:
        return "anything"
    return _NAMES.get(annotation, "table")


def _key_row(name: str, field: FieldInfo) -> str:
    signs = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
    limits = [
        f"{sign} {getattr(rule, key):g}" for rule in field.metadata for key, sign in signs.items() if hasattr(rule, key)
    ]
    default = field.get_default(call_default_factory=True)
    shown = "needed"
    if not field.is_required():
        shown = "" if default in (None, "", [], {}, ()) else f"`{json.dumps(default)}`"
    return _row(f"`{name}`", ", ".join([_kind(field.annotation), *limits]), shown, field.description or "")


def _sections(model: type[BaseModel], path: str, shown: set[type[BaseModel]]) -> Iterator[str]:
    """A table that is described elsewhere on the page is only named."""
    rows, children, repeats = [], [], []
    for name, field in model.model_fields.items():
        child = model_within(field.annotation)
        if child is None:
            rows.append(_key_row(name, field))
        elif child in shown:
            repeats.append(f"`{name}`")
        else:
            shown.add(child)
            named = '."NAME"' if typing.get_origin(field.annotation) is dict else ""
            child_path = f"{path}{'.' * bool(path)}{name}{named}"
            repeated = typing.get_origin(field.annotation) is list
            children.append((child, f"[{child_path}]" if repeated else child_path))
    yield f"## `[{path}]`" if path else "## Top level"
    if path:
        yield " ".join((model.__doc__ or "").split())
    if rows:
        yield _table(["Key", "Takes", "Default", "Meaning"], rows)
    if repeats:
        yield f"It may also hold these tables: {', '.join(repeats)}."
    for child, child_path in children:
        yield from _sections(child, child_path, shown)


def settings_page() -> str:
    return "\n\n".join(["# Settings", _GENERATED, _SETTINGS_HEAD, *_sections(Settings, "", set())]) + "\n"


def _span(bounds: Bounds) -> str:
    low, high = (None if bound is None else f"{bound:.7g}" for bound in bounds)
    return f"{low} to {high}" if low and high else f"≥ {low}" if low else f"≤ {high}" if high else ""


def _column_row(column: Column, table: Table) -> str:
    name = f"`{column.name}`" + (" (not published)" if table.result and not column.published else "")
    unit = column.unit or ("" if column.kind == "float" else column.kind)
    return _row(name, unit, _span(column.physical), _span(column.usual), column.description)


def _table_section(table: Table) -> Iterator[str]:
    published = f"results/{table.result}{'' if table.result == 'logs' else '.parquet'}"
    yield f"### {table.name}" + (f", published in `{published}`" if table.result else "")
    rules = [f"{table.rising} rises"] if table.rising else []
    rules += [f"{rule}{'' if rule.blocks else ' (warns)'}" for rule in (*table.relations, *table.expectations)]
    for each in table.coverage:
        share = f"{each.at_least:.0%} of the" if each.at_least else "some"
        rules.append(f"{share} rows have {' or '.join(each.columns)}{'' if each.blocks else ' (warns)'}")
    if rules:
        yield f"Checked: {'; '.join(rules)}."
    header = ["Column", "Unit", "Blocks outside", "Warns outside", "Meaning"]
    yield _table(header, [_column_row(column, table) for column in table.columns])


def stages_page() -> str:
    overview = [
        _row(f"[{s.name}](#{s.name})", s.scope, ", ".join(s.needs), ", ".join(s.uses), s.description) for s in STAGES
    ]
    parts = [
        "# Stages, tables and gates",
        _GENERATED,
        "The stages in running order. A stage is skipped without what it needs, and reads what it uses, if any.",
        _table(["Stage", "Runs per", "Needs", "Uses", "What it does"], overview),
        "Every gate also checks that its tables have rows, the declared columns and types, and no infinite value.",
    ]
    for stage in STAGES:
        parts.append(f"## {stage.name}")
        if stage.name == WIDE_LOGS_STAGE:
            parts.append("`WELL`, then every column published in `results/logs` above, under the same blocking checks.")
        else:
            parts += [text for table in stage.tables for text in _table_section(table)]
        for document in stage.documents:
            model = getattr(document.model, "__name__", "")
            parts.append(f"Document `{document.name}.json`, validated as `{model}`. {document.description}".strip())
    return "\n\n".join(parts) + "\n"


PAGES = {"settings.md": settings_page, "stages.md": stages_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        Path(__file__).with_name(name).write_text(page(), encoding="utf-8")
