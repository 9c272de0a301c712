"""The petrocore command. Each command imports what it needs when it runs, so that the light ones start at once."""

import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version

from cyclopts import App, CycloptsError, Parameter

from flows.cli.demo import demo
from flows.cli.init import init
from flows.cli.inspect import inspect
from flows.cli.results import clean, explain, export, status
from flows.cli.run import rerun, run
from flows.cli.serve import serve
from petrocore.errors import PetrocoreError, SettingsError, StoreError

app = App(
    name="petrocore",
    help="From raw well logs and seismic to a characterised reservoir.",
    version=lambda: version("petrocore"),
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)
_COMMANDS: tuple[Callable[..., int], ...] = (demo, init, inspect, run, rerun, status, serve, explain, export, clean)
for _order, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_order)


def main(arguments: Sequence[str] | None = None) -> int:
    """0: nothing failed. 1: something failed, and the rest was finished. 2: the call is wrong, and nothing ran."""
    for stream in (sys.stdout, sys.stderr):
        # A well's name must not crash a console that lacks its letters.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        return int(app(arguments, exit_on_error=False) or 0)
    except CycloptsError:
        return 2
    except PetrocoreError as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, SettingsError | StoreError) else 1
    except BrokenPipeError:
        return 0
    except OSError as error:
        from petrocore.engine.failures import describe

        print(describe(error), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
