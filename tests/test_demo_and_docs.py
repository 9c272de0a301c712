"""The demo as a new user runs it, with no server set up, and the examples in the docs on what it leaves."""

import os
import re
import shlex
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
import segyio
from processes import PETROCORE

import petrocore
from docs.generate import PAGES
from flows.cli import app
from petrocore.settings.root import Settings

pytestmark = pytest.mark.xdist_group("demo")
ROOT = Path(__file__).parents[1]
DOCS = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("deployments/*.md")])

# Python imports this at the start of every process of the run. It notes and refuses any address but loopback.
WATCHMAN = """
import os, sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if event == "socket.connect" and not isinstance(arguments[1], tuple):
            return
        host = host.decode() if isinstance(host, bytes) else host
        with open(os.environ["HOSTS_SEEN"], "a") as seen:
            print(host, file=seen)
        if host != "127.0.0.1":
            raise OSError(f"{host} is not loopback")

sys.addaudithook(watch)
"""


def examples(language):
    blocks = [
        (page, block)
        for page in DOCS
        for block in re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))
    ]
    return [pytest.param(block, id=str(page.relative_to(ROOT))) for page, block in blocks]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The folder that the command ran in, and what it printed."""
    folder, site = tmp_path_factory.mktemp("user"), tmp_path_factory.mktemp("site")
    for name in ("tasks", "flows", "expectations"):
        (folder / f"{name}.py").write_text("raise SystemExit('this is the user\\'s own file')")
    (site / "sitecustomize.py").write_text(WATCHMAN)
    # Without the variables that would turn telemetry off for it.
    environment = {name: value for name, value in os.environ.items() if not re.match("PREFECT_|GX_|DO_NOT|CI$", name)}
    environment |= {
        "PREFECT_HOME": str(site / "home"),
        "HOSTS_SEEN": str(folder / "hosts.txt"),
        "PYTHONPATH": os.pathsep.join(filter(None, [str(site), os.environ.get("PYTHONPATH")])),
    }
    ran = subprocess.run([PETROCORE, "demo"], cwd=folder, env=environment, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return folder, ran.stdout


def test_the_demo_runs_every_stage_and_prints_its_report(demo):
    folder, printed = demo
    assert Path(printed.rpartition("Report: ")[2].strip()).is_file()
    results = petrocore.open(folder / "demo")
    status = results.status
    never_done = set(status["stage"]) - set(status.query("state == 'done'")["stage"])
    assert never_done <= {"facies_model"}
    assert all(len(table) for table in (results.zones, results.models, results.ties, results.core))


def test_the_demo_reaches_nothing_but_loopback(demo):
    assert set((demo[0] / "hosts.txt").read_text().split()) == {"127.0.0.1"}


@pytest.mark.parametrize("name", ["impedance", "background", "porosity", "porosity_low", "porosity_high"])
def test_a_result_volume_opens_in_segyio_with_the_geometry_of_the_input(demo, name):
    field = demo[0] / "demo"
    (survey,) = petrocore.open(field).status.query("scope == 'survey'")["subject"].unique()
    source = field / tomllib.loads((field / "petrocore.toml").read_text("utf-8"))["seismic"][survey]["file"]
    with segyio.open(source) as given, segyio.open(petrocore.open(field).volumes(survey)[name]) as made:
        for word in (segyio.su.iline, segyio.su.xline, segyio.su.cdpx, segyio.su.cdpy):
            np.testing.assert_array_equal(made.attributes(word)[:], given.attributes(word)[:])
        assert set(made.samples) <= set(given.samples)
        assert made.trace.raw[:].max() > 0


@pytest.mark.parametrize("code", examples("python"))
def test_a_python_example_runs(code, demo, monkeypatch):
    monkeypatch.chdir(demo[0])
    exec(code, {"__name__": "example"})


@pytest.mark.parametrize("text", examples("toml"))
def test_a_settings_example_is_accepted(text):
    assert Settings.model_validate(tomllib.loads(text)).model_fields_set


def test_the_commands_in_the_docs_are_understood():
    lines = [line for example in examples("sh") for line in example.values[0].splitlines()]
    calls = [
        shlex.split(found[1], comments=True) for line in lines if (found := re.match(r"\S*\bpetrocore (.*)", line))
    ]
    assert len(calls) > 5
    for call in calls:
        assert app.parse_args(call, exit_on_error=False)[0].__name__ == call[0]


@pytest.mark.parametrize("page", DOCS, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_of_a_page_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (ROOT / "docs" / name).read_text("utf-8") == PAGES[name](), "run `python -m docs.generate`"
