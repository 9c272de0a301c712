"""The summary of one file, for a person."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.table import Table

from flows.cli._plain import plain

_SHOWN_APART = {"kind", "wells", "tables", "other_tables", "zones", "text_header", "guessed", "ignored", "warnings"}
_MOST_WELLS_IN_FULL = 3


def show(file: Path, summary: Mapping[str, Any]) -> None:
    console = Console(highlight=False)
    console.print(plain(f"{file}: {summary['kind']}", "bold"), soft_wrap=True)
    _show_content(console, summary)


def _show_content(console: Console, summary: Mapping[str, Any], *, notes: bool = True) -> None:
    wells = summary.get("wells", [])
    # The summary of a file repeats the facts of its first well, which are shown with that well.
    repeated = set(wells[0]) - {"columns"} if wells else set()
    facts = {key: value for key, value in summary.items() if key not in repeated}
    _show_facts(console, facts)
    _show_wells(console, wells)
    _show_tables(console, facts.get("tables", {}))
    if "other_tables" in summary:
        _show_content(console, summary["other_tables"])
    _show_text_header(console, summary.get("text_header", "").strip())
    if notes:
        _show_notes(console, "Guessed or chosen", summary.get("guessed", []))
        _show_notes(console, "Ignored", summary.get("ignored", []))
        _show_notes(console, "Warnings", summary.get("warnings", []), "yellow")


def _show_wells(console: Console, wells: Sequence[Mapping[str, Any]]) -> None:
    if len(wells) > _MOST_WELLS_IN_FULL:
        console.print(_grid("well", {well["well"]: _in_brief(well) for well in wells}))
        return
    for well in wells:
        console.print()
        _show_content(console, well, notes=False)


def _show_tables(console: Console, tables: Mapping[str, Mapping[str, Any]]) -> None:
    for name, table in tables.items():
        _heading(console, name)
        _show_facts(console, table)
        for zone in table.get("zones", []):
            label, depth = zone.values()
            console.print(plain(f"{depth:10.2f}  {label}"))


def _show_text_header(console: Console, text: str) -> None:
    if not text:
        return
    _heading(console, "Text header")
    for line in text.splitlines():
        # An empty line of a SEG-Y header still has its card number, such as "C17".
        if line.strip("C0123456789 "):
            console.print(plain(line.rstrip()), soft_wrap=True)


def _show_notes(console: Console, title: str, notes: Sequence[str], style: str = "") -> None:
    if not notes:
        return
    _heading(console, title, style)
    for note in notes:
        console.print(plain(f"- {note}", style), soft_wrap=True)


def _heading(console: Console, title: str, style: str = "") -> None:
    console.print()
    console.print(plain(title, f"bold {style}"))


def _show_facts(console: Console, facts: Mapping[str, Any]) -> None:
    grids = []
    for key, value in facts.items():
        if key in _SHOWN_APART or not _text(value):
            continue
        if isinstance(value, Mapping) and all(isinstance(row, Mapping) for row in value.values()):
            grids.append(_grid(key, value))
        else:
            console.print(plain(f"{key}: {_text(value)}"), soft_wrap=True)
    for grid in grids:
        console.print(grid)


def _in_brief(well: Mapping[str, Any]) -> dict[str, Any]:
    if "curves" in well:
        return {"top_m": well["top_m"], "base_m": well["base_m"], "curves": list(well["curves"])}
    rows = {f"rows of {name}": table["rows"] for name, table in well["tables"].items()}
    return rows | dict(well["header"])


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
        return ", ".join(_entry(key, entry) for key, entry in value.items() if _text(entry))
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, float):
        # Map coordinates keep their decimetres, which six digits would lose.
        return f"{value:.1f}" if 1e4 <= abs(value) < 1e9 else f"{value:.6g}"
    return "" if value is None else str(value)


def _entry(key: str, value: Any) -> str:
    return _text(value) if isinstance(value, Mapping) else f"{key} = {_text(value)}"
