"""The commands that work on a finished run: status, explain, export and clean."""

from json import dumps
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from flows.cli.options import Directory, DryRun, Out, Wells

Json = Annotated[bool, Parameter(help="Print JSON.")]


def status(directory: Directory, *, out: Out = None, json: Json = False) -> int:
    """Show how the last run ended: wells by stages, with reasons."""
    from flows.cli.summary import print_summary
    from petrocore.store.store import Store
    from petrocore.store.summary import status_document

    store = Store.of(directory, out)
    state = store.require_state()
    if store.unfinished_run.exists():
        state.notes.append("A later run is under way, or was stopped before it finished. This is the one before it.")
    if json:
        print(dumps(status_document(state), indent=2))
    else:
        print(f"Last finished run: {state.finished}")
        print_summary(state, store, everything=True)
    return 1 if state.failures() else 0


def explain(
    directory: Directory,
    well: Annotated[str, Parameter(help="The well, in any usual spelling.")],
    curve: Annotated[str, Parameter(help="A column of results/logs, such as SW.")],
    *,
    out: Out = None,
    json: Json = False,
) -> int:
    """Show the files, methods and parameters behind a curve, and where each came from."""
    from dataclasses import asdict

    from petrocore.engine.explain import explain_curve
    from petrocore.store.store import Store

    explanation = explain_curve(Store.of(directory, out), well, curve)
    print(dumps(asdict(explanation), indent=2) if json else explanation)
    return 0


def export(
    directory: Directory,
    *,
    out: Out = None,
    to: Annotated[Path | None, Parameter(help="The folder to write to. Without it, OUT/export.")] = None,
    formats: Annotated[
        list[Literal["las", "csv", "excel"]] | None,
        Parameter(name="--format", help="Only these formats.", consume_multiple=True),
    ] = None,
    wells: Wells = None,
) -> int:
    """Write each well's logs as LAS 2.0, and the summaries as CSV and Excel."""
    from petrocore.export.export import export_results
    from petrocore.store.store import Store

    store = Store.of(directory, out)
    folder = to or store.root / "export"
    written = export_results(store, folder, formats or ["las", "csv", "excel"], wells or [])
    print(f"Wrote {len(written)} files to {folder}")
    return 0


def clean(directory: Directory, *, out: Out = None, dry_run: DryRun = False) -> int:
    """Drop the artifacts that the last run does not refer to."""
    from petrocore.store.clean import clean as clean_store
    from petrocore.store.store import Store

    count, size = clean_store(Store.of(directory, out), dry_run=dry_run)
    print(f"{'Would drop' if dry_run else 'Dropped'} {count} artifacts, {size / 1e6:.1f} MB.")
    return 0
