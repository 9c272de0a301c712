"""petrocore run and petrocore rerun."""

from typing import Annotated

from cyclopts import Parameter

from flows.cli.options import Config, Directory, DryRun, Out, Scheduler, Wells, Workers


def run(
    directory: Directory,
    *,
    out: Out = None,
    config: Config = None,
    wells: Wells = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    force: Annotated[bool, Parameter(help="Compute again what is stored already.")] = False,
    dry_run: DryRun = False,
) -> int:
    """Bring a field up to date: every stage, for every well and survey that has changed."""
    from flows.cli.launch import launch
    from flows.cli.preview import preview
    from petrocore.engine.request import Request

    request = Request(directory, out, config, wells=tuple(wells or ()))
    if dry_run:
        return preview(request, force=force)
    return launch(request, workers, scheduler, force=force)


def rerun(
    directory: Directory,
    *,
    out: Out = None,
    config: Annotated[Config, Parameter(help="The settings file. Without it, that of the last run.")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
) -> int:
    """Run again only the wells that failed, and what depends on them."""
    from flows.cli.launch import launch
    from flows.cli.preview import preview
    from petrocore.engine.request import Request

    request = Request(directory, out, config, failed_only=True)
    if not request.store.require_state().failures():
        print("Nothing failed in the last run, so there is nothing to rerun.")
        return 0
    if dry_run:
        return preview(request, force=False)
    return launch(request, workers, scheduler, force=False)
