"""The summary of one file, for a person."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.table import Table

from flows.cli._plain import plain

_NOTES = (("guessed", "Guessed or chosen", ""), ("ignored", "Ignored", ""), ("warnings", "Warnings", "yellow"))
_SHOWN_APART = {"kind", "wells", "tables", "other_tables", "zones", "text_header", *(key for key, _, _ in _NOTES)}
_MOST_WELLS_IN_FULL = 3


def show(file: Path, summary: Mapping[str, Any]) -> None:
    console = Console(highlight=False)
    console.print(plain(f"{file}: {summary['kind']}", "bold"), soft_wrap=True)
    _show_content(console, summary)


def _show_content(console: Console, summary: Mapping[str, Any], *, notes: bool = True) -> None:
    wells = summary.get("wells", [])
    own = {key: value for key, value in summary.items() if not wells or key == "columns" or key not in wells[0]}
    _show_facts(console, own)
    if len(wells) > _MOST_WELLS_IN_FULL:
        console.print(_grid("well", {well["well"]: _in_brief(well) for well in wells}))
    for well in wells if len(wells) <= _MOST_WELLS_IN_FULL else ():
        console.print()
        _show_content(console, well, notes=False)
    for name, table in own.get("tables", {}).items():
        _heading(console, name)
        _show_facts(console, table)
        for zone in table.get("zones", []):
            label, depth = zone.values()
            console.print(plain(f"{depth:10.2f}  {label}"))
    if "other_tables" in summary:
        _show_content(console, summary["other_tables"])
    if text := summary.get("text_header", "").strip():
        _heading(console, "Text header")
        for line in (line for line in text.splitlines() if line.strip("C0123456789 ")):
            console.print(plain(line.rstrip()), soft_wrap=True)
    for key, title, style in _NOTES:
        if notes and summary.get(key):
            _heading(console, title, style)
            for note in summary[key]:
                console.print(plain(f"- {note}", style), soft_wrap=True)


def _heading(console: Console, title: str, style: str = "") -> None:
    console.print()
    console.print(plain(title, f"bold {style}"))


def _show_facts(console: Console, facts: Mapping[str, Any]) -> None:
    grids = []
    for key, value in facts.items():
        if key in _SHOWN_APART or not (text := _text(value)):
            continue
        if isinstance(value, Mapping) and all(isinstance(each, Mapping) for each in value.values()):
            grids.append(_grid(key, value))
        else:
            console.print(plain(f"{key}: {text}"), soft_wrap=True)
    for grid in grids:
        console.print(grid)


def _in_brief(well: Mapping[str, Any]) -> dict[str, Any]:
    if "curves" in well:
        return {"top_m": well["top_m"], "base_m": well["base_m"], "curves": list(well["curves"])}
    return {f"rows of {name}": table["rows"] for name, table in well["tables"].items()} | dict(well["header"])


def _grid(title: str, rows: Mapping[str, Mapping[str, Any]]) -> Table:
    columns = list(dict.fromkeys(key for row in rows.values() for key in row))
    table = Table(box=None, pad_edge=False)
    for heading in (title, *columns):
        table.add_column(plain(heading.replace("_", " ")), overflow="fold")
    for name, row in rows.items():
        table.add_row(plain(name), *(plain(_text(row.get(column))) for column in columns))
    return table


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        nested = (_text(each) if isinstance(each, Mapping) else f"{key} = {_text(each)}" for key, each in value.items())
        return ", ".join(part for part in nested if part and not part.endswith("= "))
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, float):
        return f"{value:.1f}" if 1e4 <= abs(value) < 1e9 else f"{value:.6g}"
    return "" if value is None else str(value)
