"""Start the real command, and wait on what it does."""

import os
import subprocess
import sys
import sysconfig
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from flows.runtime.server import reserved_port

PETROCORE = str(Path(sysconfig.get_path("scripts")) / "petrocore")


def until(condition, what, seconds=600, pause=0.2):
    """The condition's first true value. The limit is only there to end a test that hangs."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return value


def alive(processes):
    living = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                living.append(process)
    return living


@contextmanager
def started(*command, log, env=None, cwd=None):
    """The process, which is ended on leaving with all that it started."""
    with Path(log).open("w") as stream:
        process = psutil.Popen(
            [str(word) for word in command], stdout=stream, stderr=subprocess.STDOUT, env=env or os.environ, cwd=cwd
        )
    try:
        yield process
    finally:
        if process.poll() is None:
            for each in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    each.kill()
            process.wait()


@contextmanager
def dask_cluster(folder):
    """A real scheduler and a worker with two threads, started in a folder that has a tasks.py of its own."""
    from distributed import Client

    folder.mkdir()
    (folder / "tasks.py").write_text("raise SystemExit('this is not the tasks of petrocore')")
    paths = filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")])
    options = {"env": os.environ | {"PYTHONPATH": os.pathsep.join(paths)}, "cwd": folder}
    dask = (sys.executable, "-m", "dask")
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as running:
        port = running.enter_context(reserved_port())
        address = f"tcp://127.0.0.1:{port}"
        for command in (("scheduler", "--port", port), ("worker", address, "--nthreads", "2")):
            running.enter_context(started(*dask, *command, *loopback, log=folder / f"{command[0]}.log", **options))
        with Client(address, timeout=600, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=600)
        yield address
