"""Tell a URL of a run's failures."""

from collections.abc import Sequence

import httpx
from prefect import get_run_logger
from prefect.runtime import flow_run

from petrocore.store.records import Outcome
from petrocore.store.schema import Scope

_RETRIES = 2
_TIMEOUT_S = 15


def send_failures(url: str, text: str, failures: Sequence[tuple[Scope, str, str, Outcome]]) -> str | None:
    """``text`` is the key that chat services show. Returns what went wrong, if anything did."""
    body = {
        "text": text,
        "url": flow_run.ui_url,
        "failures": [
            {"scope": scope, "subject": subject, "stage": stage, "reason": outcome.reason}
            for scope, subject, stage, outcome in failures
        ],
    }
    try:
        with httpx.Client(transport=httpx.HTTPTransport(retries=_RETRIES), timeout=_TIMEOUT_S) as client:
            response = client.post(url, json=body)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        fault = f"could not be reached ({type(error).__name__})"
    else:
        if response.is_success:
            return None
        fault = f"answered {response.status_code}"
    # The URL itself is often the secret, so it is not repeated.
    problem = f"The webhook {fault}, so it was not told of the failures. Check run.webhook."
    get_run_logger().error(problem)
    return problem
