"""The Prefect server's process. It ends when its standard input closes, so it cannot outlive a killed parent."""

import gc
import os
import sys
import threading
import time

from filelock import FileLock

_SHUTDOWN_S = 15


def main(host: str, port: str, mode: str) -> None:
    """``mode`` is "ui" for a server that stays up, or "api" for a temporary one."""
    orphaned = threading.Event()
    threading.Thread(target=_watch_parent, args=(orphaned,), daemon=True).start()
    # Start-up makes millions of objects and frees few: collecting them only costs time.
    gc.disable()
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=mode != "ui", final=True)
    config = uvicorn.Config(app, host, int(port), log_level="warning", timeout_graceful_shutdown=3)
    server = uvicorn.Server(config)
    # Two servers that create one new database at the same time would break it.
    starting = FileLock("petrocore-start.lock", thread_local=False)
    starting.acquire()

    def supervise() -> None:
        while not server.started:
            time.sleep(0.05)
        starting.release()
        gc.freeze()
        gc.enable()
        orphaned.wait()
        server.should_exit = True

    threading.Thread(target=supervise, daemon=True).start()
    server.run()
    os._exit(0 if server.started else 1)


def _watch_parent(orphaned: threading.Event) -> None:
    """A server that is still starting, or that does not stop when asked, is ended all the same."""
    while os.read(0, 1):
        pass
    orphaned.set()
    time.sleep(_SHUTDOWN_S)
    os._exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
