"""Find or start the Prefect server. This imports no Prefect, so the server starts while the command loads."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
from filelock import FileLock, Timeout

from petrocore.errors import PetrocoreError, SettingsError
from petrocore.store.disk import write_atomically

LOOPBACK = "127.0.0.1"
_LOG_FILE = "petrocore-server.log"
_START_S = 600
# Longer than the server gives itself to end.
_STOP_S = 20
_ANSWER_S = 60
_SERVER_DEFAULTS = {
    "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_READ_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
    "PREFECT_SERVER_DATABASE_TIMEOUT": "60",
}
# A temporary server still records every run and log. Its event feed and automations would cost as much again.
_WITHOUT_EVENT_FEED = {
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
}


def prefect_home() -> Path:
    """A home of petrocore's own, so that neither the user's Prefect database nor a cloud profile is touched."""
    if "PREFECT_HOME" not in os.environ:
        os.environ["PREFECT_HOME"] = str(Path.home() / ".petrocore" / "prefect")
    home = Path(os.environ["PREFECT_HOME"]).expanduser().resolve()
    home.mkdir(parents=True, exist_ok=True)
    os.environ["PREFECT_HOME"] = str(home)
    return home


def use_api(url: str) -> None:
    """Prefect reads its settings when it is imported, so call this first."""
    os.environ["PREFECT_API_URL"] = url
    if httpx.URL(url).host in (LOOPBACK, "localhost"):
        # A company's proxy cannot reach this machine's loopback.
        for name in ("no_proxy", "NO_PROXY"):
            os.environ[name] = ",".join(filter(None, [os.environ.get(name), LOOPBACK, "localhost"]))


def _answers(url: str) -> bool:
    try:
        return httpx.get(f"{url.rstrip('/')}/health", timeout=_ANSWER_S).status_code < 500
    except (httpx.TransportError, httpx.InvalidURL):
        return False


def use_given_server() -> bool:
    """Use PREFECT_API_URL, if it is set."""
    url = os.environ.get("PREFECT_API_URL")
    if not url:
        return False
    use_api(url)
    if not _answers(url):
        raise SettingsError(f"No Prefect server answers at PREFECT_API_URL, {url}. Start it, or unset that variable.")
    return True


def _serve_note() -> Path:
    """Where `petrocore serve` gives its address. It holds the note's lock for as long as it lives."""
    return prefect_home() / "petrocore-serve.json"


def _is_served() -> bool:
    try:
        with FileLock(_serve_note().with_suffix(".lock"), timeout=0):
            # What a killed `serve` left must not mislead another command that finds the lock taken by this look.
            _serve_note().unlink(missing_ok=True)
            return False
    except Timeout:
        return _serve_note().exists()


def use_served_server() -> bool:
    """Use the server of a `petrocore serve` that is up."""
    if not _is_served():
        return False
    served = json.loads(_serve_note().read_bytes())
    if served["password"] and "PREFECT_API_AUTH_STRING" not in os.environ:
        raise SettingsError(f"The server at {served['url']} needs a password. Set PREFECT_API_AUTH_STRING.")
    use_api(served["url"])
    return True


@contextmanager
def _announced(url: str) -> Iterator[None]:
    """Let other petrocore commands of this user find the server."""
    note = _serve_note()
    with FileLock(note.with_suffix(".lock"), timeout=10):
        write_atomically(note, json.dumps({"url": url, "password": "PREFECT_SERVER_API_AUTH_STRING" in os.environ}))
        try:
            yield
        finally:
            note.unlink()


def _socket_for(host: str) -> socket.socket:
    return socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)


@contextmanager
def reserved_port(host: str = LOOPBACK, port: int = 0) -> Iterator[int]:
    """A port for a server to listen on: any free one, if ``port`` is 0.

    A server takes many seconds to start, in which the system may give its port away. Linux lets it be held meanwhile.
    """
    with _socket_for(host) as placeholder:
        if os.name == "posix":
            placeholder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            placeholder.bind((host, port))
        except OSError as error:
            raise SettingsError(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port.") from error
        port = placeholder.getsockname()[1]
        if sys.platform != "linux":
            placeholder.close()
        yield port


def _is_listening(host: str, port: int) -> bool:
    with _socket_for(host) as probe:
        return probe.connect_ex((host, port)) == 0


@contextmanager
def own_server(host: str = LOOPBACK, port: int = 0, *, with_ui: bool = False) -> Iterator[Callable[[], None]]:
    """Start a server that ends with this process. Yields a function that waits until it answers."""
    home = prefect_home()
    with ExitStack() as while_up:
        port = while_up.enter_context(reserved_port(host, port))
        reachable = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
        url = str(httpx.URL(scheme="http", host=reachable, port=port, path="/api"))
        use_api(url)
        process = while_up.enter_context(_server_process(home, host, port, with_ui=with_ui))
        if with_ui:
            # Links without /v2 open the UI that Prefect is retiring.
            os.environ.setdefault("PREFECT_UI_URL", url.removesuffix("/api") + "/v2")

        def wait_until_up() -> None:
            deadline = time.monotonic() + _START_S
            while not (_is_listening(reachable, port) and _answers(url)):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise PetrocoreError(
                        f"The Prefect server did not start: see {home / _LOG_FILE}. If its database is damaged, "
                        f"delete {home / 'prefect.db'}; that loses the history of runs, and no result."
                    )
                time.sleep(0.1)
            if with_ui:
                while_up.enter_context(_announced(url))

        yield wait_until_up


@contextmanager
def _server_process(home: Path, host: str, port: int, *, with_ui: bool) -> Iterator[subprocess.Popen[bytes]]:
    # The API's address is relative, so that the UI works under whatever name the browser knows this machine.
    ui = {"PREFECT_SERVER_UI_API_URL": "/api", "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui")}
    environment = _SERVER_DEFAULTS | (ui if with_ui else _WITHOUT_EVENT_FEED) | os.environ
    command = [sys.executable, "-P", "-m", "flows.runtime.server_process", host, str(port), "ui" if with_ui else "api"]
    with (home / _LOG_FILE).open("ab") as log:
        # In a session of its own, so that Ctrl-C leaves it up while the run records that it was stopped.
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=log, stderr=log, env=environment, cwd=home, start_new_session=True
        )
    try:
        yield process
    finally:
        try:
            # This closes its standard input, which tells it to end.
            process.communicate(timeout=_STOP_S)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def any_server() -> Iterator[Callable[[], None]]:
    """The given server, else the served one, else a temporary one whose runs the UI shows later."""
    prefect_home()
    if use_given_server() or use_served_server():
        yield lambda: None
    else:
        with own_server() as wait_until_up:
            yield wait_until_up
