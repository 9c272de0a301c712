"""Start the real command, and wait on what it does."""

import os
import socket
import subprocess
import sys
import sysconfig
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

PETROCORE = str(Path(sysconfig.get_path("scripts")) / "petrocore")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def until(condition, what, seconds=240, pause=0.2):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return found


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
    """A real scheduler with two worker processes, started in a folder that has a tasks.py of its own."""
    from distributed import Client

    folder.mkdir()
    (folder / "tasks.py").write_text("raise SystemExit('this is not the tasks of petrocore')")
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    paths = filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")])
    options = {"env": os.environ | {"PYTHONPATH": os.pathsep.join(paths)}, "cwd": folder}
    dask = (sys.executable, "-m", "dask")
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    worker = (*dask, "worker", address, "--nthreads", "1", *loopback)
    with (
        started(*dask, "scheduler", "--port", port, *loopback, log=folder / "scheduler.log", **options),
        started(*worker, log=folder / "first.log", **options),
        started(*worker, log=folder / "second.log", **options),
    ):
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address
