"""The wells by stages, with reasons, for a terminal."""

from collections import defaultdict
from collections.abc import Mapping

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from flows.cli._plain import plain
from petrocore.store.records import Outcome, RunState
from petrocore.store.store import Store
from petrocore.store.summary import headline, listed

_STYLES = {"done": "green", "cached": "cyan", "skipped": "dim", "failed": "bold red"}
_MOST_ROWS = 40
_WIDEST_TABLE = 10_000


def print_summary(state: RunState, store: Store, *, everything: bool = False) -> None:
    """Long tables and lists are cut, unless ``everything`` is asked for."""
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    wells = state.wells
    if len(wells) > _MOST_ROWS and not everything:
        wells = {name: wells[name] for name in state.failed_wells()[:_MOST_ROWS]}
        console.print(f"{len(state.wells)} wells. `petrocore status` lists them all.")
    _print_table(console, "well", wells)
    _print_table(console, "survey", state.surveys)
    _print_table(console, "", {"field": state.field})

    unused = [f"{file.name}: {file.reason}" for file in state.catalog.unplaced]
    failures = [f"{subject}, {stage}: {outcome.reason}" for _, subject, stage, outcome in state.failures()]
    _print_list(console, "Skipped", _skips(state), everything)
    _print_list(console, "Not used", unused, everything)
    _print_list(console, "Checks that warned", _warned_checks(state), everything)
    _print_list(console, "Note", state.notes, everything)
    _print_list(console, "Failed", failures, everything)

    console.print()
    console.print(plain(headline(state), "bold red" if failures else "bold green"))
    warnings = sum(outcome.warnings for *_, outcome in state.outcomes())
    if warnings:
        console.print(f"{warnings} guesses and warnings deserve a look; the report lists them.")
    if failures:
        console.print("Mend what is named above, then use `petrocore rerun`.")
    console.print(f"Results: {store.results}\nReport: {store.report / 'index.html'}")


def _skips(state: RunState) -> list[str]:
    """A line for each stage and reason, naming the subjects that share them."""
    subjects_by_reason: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for _, subject, stage, outcome in state.outcomes():
        # A skip without a key only follows from another skip or a failure, which is listed.
        if outcome.state == "skipped" and outcome.key:
            subjects_by_reason[stage][outcome.reason].append(subject)
    lines = []
    for stage, reasons in subjects_by_reason.items():
        lines += [f"{stage}, {listed(subjects)}: {reason}" for reason, subjects in reasons.items()]
    return lines


def _warned_checks(state: RunState) -> list[str]:
    return [
        f"{subject}, {stage}: {check.message}"
        for _, subject, stage, outcome in state.outcomes()
        for check in outcome.checks
        if outcome.usable
    ]


def _print_table(console: Console, title: str, subjects: Mapping[str, Mapping[str, Outcome]]) -> None:
    if not any(subjects.values()):
        return
    stages = next(iter(subjects.values()))
    table = Table(box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0), show_edge=False)
    for heading in (title, *stages):
        table.add_column(plain(heading))
    for subject, outcomes in subjects.items():
        cells = [Text(outcome.state, _STYLES[outcome.state]) for outcome in outcomes.values()]
        table.add_row(plain(subject), *cells)
    # Wider than the terminal rather than cut short: a cropped name or state would mislead.
    width = console.measure(table, options=console.options.update_width(_WIDEST_TABLE)).maximum
    wide = Console(width=max(width, console.width))
    wide.print()
    wide.print(table)


def _print_list(console: Console, title: str, lines: list[str], everything: bool) -> None:
    if not lines:
        return
    if len(lines) > _MOST_ROWS and not everything:
        lines = [*lines[:_MOST_ROWS], f"and {len(lines) - _MOST_ROWS} more: see `petrocore status`"]
    console.print(f"\n{title}", style="bold")
    console.print(Text("\n").join(plain(f"  {line}") for line in lines))
