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


def print_summary(state: RunState, store: Store, *, everything: bool = False) -> None:
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    wells = state.wells
    if len(wells) > _MOST_ROWS and not everything:
        wells = {name: wells[name] for name in state.failed_wells()[:_MOST_ROWS]}
        console.print(f"{len(state.wells)} wells. `petrocore status` lists them all.")
    for title, subjects in (("well", wells), ("survey", state.surveys), ("", {"field": state.field})):
        if any(subjects.values()):
            _print_table(console, title, subjects)

    skips: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for _, subject, stage, outcome in state.outcomes():
        # A skip without a key only follows from another skip or a failure, which is listed.
        if outcome.state == "skipped" and outcome.key:
            skips[stage][outcome.reason].append(subject)
    lines = [f"  {stage}, {listed(names)}: {why}" for stage, whys in skips.items() for why, names in whys.items()]
    _print_list(console, "Skipped", lines, everything)
    _print_list(console, "Not used", [f"  {file.name}: {file.reason}" for file in state.catalog.unplaced], everything)
    _print_list(console, "Note", [f"  {note}" for note in state.notes], everything)
    failures = [f"  {subject}, {stage}: {outcome.reason}" for _, subject, stage, outcome in state.failures()]
    _print_list(console, "Failed", failures, everything)

    console.print()
    console.print(plain(headline(state), "bold red" if failures else "bold green"))
    if warnings := sum(outcome.warnings for *_, outcome in state.outcomes()):
        console.print(f"{warnings} guesses and warnings deserve a look; the report lists them.")
    if failures:
        console.print("Mend what is named above, then use `petrocore rerun`.")
    console.print(f"Results: {store.results}\nReport: {store.report / 'index.html'}")


def _print_table(console: Console, title: str, subjects: Mapping[str, Mapping[str, Outcome]]) -> None:
    table = Table(title, *next(iter(subjects.values())), box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0), show_edge=False)
    for name, stages in subjects.items():
        table.add_row(plain(name), *(Text(each.state, _STYLES[each.state]) for each in stages.values()))
    # Wider than the terminal rather than cut short: a cropped name or state would mislead.
    width = console.measure(table, options=console.options.update_width(1000)).maximum
    wide = Console(width=max(width, console.width))
    wide.print()
    wide.print(table)


def _print_list(console: Console, title: str, lines: list[str], everything: bool) -> None:
    if lines:
        shown = lines if everything else lines[:_MOST_ROWS]
        more = [f"  and {len(lines) - len(shown)} more: see `petrocore status`"] if len(shown) < len(lines) else []
        console.print(f"\n{title}", style="bold")
        console.print(Text("\n").join(map(plain, [*shown, *more])))
