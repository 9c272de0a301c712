"""Tries a DLIS file in another process first: some damaged headers crash dlisio, and would end the whole run.

One such process serves all the files that this one reads. It is this module run as a script, so it imports no more.
"""

import atexit
import faulthandler
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

_TIME_LIMIT_S = 600
_lock = threading.Lock()
_probes: dict[int, "subprocess.Popen[bytes]"] = {}
"""By process id, so that a forked worker does not share its parent's."""


def crashes_dlisio(path: Path) -> bool:
    """A probe that something else has ended proves nothing, so a file is blamed only if it ends a fresh one too."""
    with _lock:
        return not any(_answers(path) for _ in range(2))


def _answers(path: Path) -> bool:
    """Whether the probe is still alive once it has opened the file."""
    is_fresh = os.getpid() not in _probes
    if is_fresh:
        _probes[os.getpid()] = _start()
    probe = _probes[os.getpid()]
    assert probe.stdin
    assert probe.stdout
    answered = False
    try:
        if is_fresh and not probe.stdout.readline():
            raise RuntimeError(f"{sys.executable} could not start a process that imports dlisio")
        with suppress(OSError):
            probe.stdin.write(json.dumps(str(path.absolute())).encode() + b"\n")
            answered = bool(probe.stdout.readline())
    finally:
        if not answered:
            _stop()
    return answered


def _start() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-P", __file__]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0
    )


@atexit.register
def _stop() -> None:
    probe = _probes.pop(os.getpid(), None)
    if probe:
        with probe:
            probe.kill()


def _serve() -> None:
    """Print an empty line when ready, and another after each path that comes in."""
    from dlisio import common, dlis

    lenient = common.ErrorHandler(critical=common.Actions.LOG_ERROR)
    print(flush=True)
    for line in sys.stdin:
        faulthandler.dump_traceback_later(_TIME_LIMIT_S, exit=True)
        # An ordinary error is met again by the reader itself, which reports it.
        with suppress(Exception), dlis.load(json.loads(line), error_handler=lenient) as files:
            for file in files:
                for kind in ("parameters", "origins", "frames", "channels"):
                    with suppress(Exception):
                        getattr(file, kind)
        faulthandler.cancel_dump_traceback_later()
        print(flush=True)


if __name__ == "__main__":
    _serve()
