import base64
import html
import io
import json
import pickle
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from urllib.parse import urldefrag

import pandas as pd
import pytest
from matplotlib.figure import Figure
from PIL import Image

from petrocore.decisions import Decision
from petrocore.report import _sections, parts
from petrocore.report._attention import attention_of
from petrocore.report._pages import address_of
from petrocore.report._summary import Concern, Summary, ZoneFigures
from petrocore.report.blocks import Listing, Part, Plot, Text
from petrocore.report.parts import facies
from petrocore.report.site import write_report
from petrocore.report.thumbnails import thumbnails
from petrocore.store.records import Check, Outcome


def source(finished, address="index.html"):
    return (finished.store.report / address).read_text(encoding="utf-8")


def text(finished, address="index.html"):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", source(finished, address))).split())


def rewritten(finished):
    def stamps():
        files = (path for path in finished.store.report.rglob("*") if path.is_file())
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}

    before = stamps()
    write_report(finished)
    changed = (path for path, stamp in stamps().items() if before.get(path) != stamp)
    return {path.relative_to(finished.store.report).as_posix() for path in changed}


def with_field_parts(finished, monkeypatch, make):
    monkeypatch.setitem(_sections.TOPICS, "field", ("facies",))
    monkeypatch.setattr(facies, "field_parts", make)
    (finished.store.report / "field.html").unlink()


def test_the_first_page_names_the_failure_its_file_and_the_way_on(reported):
    page = text(reported)
    assert reported.state.failed_wells() == ["CUT-1"]
    assert reported.state.wells["CUT-1"]["ingest"].reason in page
    assert "petrocore rerun" in page
    assert "minutes.pdf" in page
    assert "could not show" not in page
    headings = ["What failed, and", "Wells that need a look", "Where the pay is", "How far to trust"]
    assert sorted(headings, key=page.index) == headings


def test_pay_is_the_oil_column_and_unknown_pay_is_not_zero(reported, odd_names):
    data = json.loads(re.search(r'<script id="data".*?>(.*?)</script>', source(reported), re.S)[1])
    wells = {well["name"]: well for well in data["wells"]}
    assert [wells[name]["pay"] for name in ("A-1", odd_names[0], "A-2")] == pytest.approx([40, 25, 10], abs=0.6)
    assert (wells["A-1"]["phie"], wells["A-1"]["sw"]) == pytest.approx((0.25, 0.2), abs=0.02)
    assert wells["GAMMA-1"]["pay"] is None
    assert wells["CUT-1"]["pay"] is None
    x, y = zip(*data["surveys"][0]["outline"], strict=True)
    assert (min(x), max(x), min(y), max(y)) == (500_025, 500_175, 7_000_025, 7_000_125)


def test_a_sample_of_pay_at_a_beds_edge_makes_no_pay_zone(copied):
    ledger = json.loads(source(copied, "pages.json"))
    ledger["wells/A-1.html"]["summary"]["zones"][0] |= {"ZONE": "Edge", "pay_vertical_m": 0.2}
    ledger["wells/A-2.html"]["summary"]["zones"][0] |= {"ZONE": "Streak", "pay_vertical_m": 0.8}
    (copied.store.report / "pages.json").write_text(json.dumps(ledger))
    write_report(copied)
    assert "<td>Streak" in source(copied)
    assert "<td>Edge" not in source(copied)


def test_every_link_leads_to_a_file_and_an_anchor_inside_the_report(reported):
    pages = list(reported.store.report.rglob("*.html"))
    assert len(pages) == 1 + 1 + 1 + 5
    for page in pages:
        for link in re.findall(r'(?:href|src)="(?!data:)([^"]+)"', page.read_text(encoding="utf-8")):
            address, anchor = urldefrag(link)
            target = (page.parent / address).resolve() if address else page
            assert target.is_relative_to(reported.store.report)
            assert target.is_file()
            assert not anchor or f'id="{anchor}"' in target.read_text(encoding="utf-8"), (page, link)


def test_every_decision_and_every_stages_reason_is_on_its_page(reported):
    pages = {}
    for scope, subject, stage, outcome in reported.state.outcomes():
        address = address_of(scope, subject)
        page = pages.get(address) or pages.setdefault(address, text(reported, address))
        assert " ".join(outcome.reason.split()) in page
        artifact = reported.get(scope, stage, subject)
        for decision in artifact.record().decisions if artifact else ():
            assert " ".join(f"{decision.origin} {decision.reason} {decision.setting}".split()) in page


def test_the_checks_of_a_gate_that_passed_and_of_one_that_blocked_are_shown(copied):
    qc = copied.get("well", "qc", "A-2")
    warned = Check(table="logs", name="usual ranges", passed=False, blocks=False, message="GR is 900 at 2010 m.")
    checks = [Check(table="logs", name="MD rises", passed=True, blocks=True), warned]
    (qc.folder / "_record.json").write_text(qc.record().model_copy(update={"checks": checks}).model_dump_json())
    blocked = Check(table="logs", name="PHIE <= PHIT", passed=False, blocks=True, message="Not at 2150 m.")
    copied.state.wells["A-2"]["petrophysics"] = Outcome(state="failed", reason="Its gate blocked.", checks=[blocked])
    write_report(copied)
    page = text(copied, "wells/A-2.html")
    assert "passed logs: MD rises" in page
    assert "warned logs: usual ranges. GR is 900 at 2010 m." in page
    assert "blocked logs: PHIE <= PHIT. Not at 2150 m." in page
    assert "GR is 900 at 2010 m." in text(copied)


def test_a_curve_that_the_field_finds_odd_is_on_its_wells_page_whatever_the_wording(copied):
    comparison = copied.get("field", "field_qc")
    remark = Decision("far from the rest", "+40 API", "it reads high", curves=("GR",), warning=True, well="A-2")
    record = comparison.record().model_copy(update={"decisions": [remark]})
    (comparison.folder / "_record.json").write_text(record.model_dump_json())
    write_report(copied)
    assert "Odd GR = +40 API" in text(copied, "wells/A-2.html")
    assert "Odd GR" not in text(copied, "wells/A-1.html")


def test_an_unchanged_field_rewrites_only_the_first_page(copied):
    for *_, outcome in copied.state.outcomes():
        outcome.state = "cached" if outcome.usable else outcome.state
    assert rewritten(copied) == {"index.html"}


def test_an_unchanged_field_imports_no_plotting_library(copied):
    copied.store.write_state(copied.state)
    script = (
        "import sys, pathlib; from petrocore.report import site, thumbnails; "
        "from petrocore.store.finished import Finished; "
        "from petrocore.store.store import Store; store = Store(pathlib.Path(sys.argv[1])); "
        "finished = Finished(store, store.require_state()); site.write_report(finished); "
        "print(len(thumbnails.thumbnails(finished)), *{'matplotlib', 'plotly'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, copied.store.root], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["3"]


def test_a_changed_well_leaves_the_other_wells_pages_alone(copied):
    copied.state.wells["A-2"]["elastic"] = Outcome(state="failed", reason="Out of memory.")
    assert {file for file in rewritten(copied) if file.startswith("wells")} == {"wells/A-2.html", "wells/A-2.js"}
    assert "Out of memory." in text(copied, "wells/A-2.html")


def test_a_removed_well_or_survey_loses_its_pages(copied):
    del copied.state.wells["A-2"], copied.state.surveys["cube"]
    write_report(copied)
    assert not [*copied.store.report.glob("wells/A-2.*"), *copied.store.report.glob("surveys/*")]
    assert "wells/A-2" not in source(copied)


def test_lost_pages_come_back_the_same_through_workers(copied):
    def through_pickle(function, items):
        return (pickle.loads(pickle.dumps(function(pickle.loads(pickle.dumps(item))))) for item in items)

    pages = {path: path.read_bytes() for path in (copied.store.report / "wells").iterdir()}
    for path in pages:
        path.unlink()
    (copied.store.report / "pages.json").write_text("{cut")
    write_report(copied, through_pickle)
    assert {path: path.read_bytes() for path in pages} == pages


def test_a_run_that_stops_leaves_no_page_under_an_old_key(copied):
    def stopping(function, items):
        for item in items:
            function(item)
        raise KeyboardInterrupt

    earlier = copied.state.wells["A-2"]["elastic"]
    copied.state.wells["A-2"]["elastic"] = Outcome(state="failed", reason="Out of memory.")
    with pytest.raises(KeyboardInterrupt):
        write_report(copied, stopping)
    copied.state.wells["A-2"]["elastic"] = earlier
    write_report(copied)
    assert "Out of memory." not in text(copied, "wells/A-2.html")


def test_a_part_that_raises_is_shown_logged_and_tried_again(copied, monkeypatch, caplog):
    with_field_parts(copied, monkeypatch, lambda finished: 1 / 0)
    write_report(copied)
    assert all("ZeroDivisionError" in said for said in (text(copied), text(copied, "field.html"), caplog.text))
    monkeypatch.setattr(facies, "field_parts", lambda finished: [])
    write_report(copied)
    assert "ZeroDivisionError" not in text(copied) + text(copied, "field.html")


def test_a_figure_that_cannot_be_drawn_leaves_the_rest_of_its_part(copied, monkeypatch):
    figure = Figure()
    figure.text(0, 0, r"$\mathdefault{$")
    listing = Listing(pd.DataFrame({"Well": ["<b>"], "Pay": [float("nan")], "Blind": [True]}), "A table.")
    part = Part("Rocks", [Plot(figure, "A plot."), listing], Text("Unscored.", warning=True))
    with_field_parts(copied, monkeypatch, lambda finished: [part])
    write_report(copied)
    assert "could not show a piece of “Rocks”" in text(copied, "field.html")
    assert "<b> – yes A table." in text(copied, "field.html")
    assert "doubt Unscored." in text(copied)


def test_a_disk_error_in_a_part_reaches_the_caller(copied, monkeypatch):
    with_field_parts(copied, monkeypatch, lambda finished: (finished.store.root / "absent").read_bytes())
    with pytest.raises(FileNotFoundError):
        write_report(copied)


def test_every_module_of_parts_is_shown():
    topics = [module.name for module in pkgutil.iter_modules(parts.__path__) if not module.name.startswith("_")]
    for scope, listed in _sections.TOPICS.items():
        modules = {topic: import_module(f"{parts.__name__}.{topic}") for topic in topics}
        assert {topic for topic, module in modules.items() if hasattr(module, f"{scope}_parts")} == set(listed)


def test_thumbnails_are_small_pictures_of_the_pay_the_best_well_and_the_seismic(reported):
    images = dict(thumbnails(reported))
    assert list(images) == ["Pay by well", "Logs of A-1", "Impedance of cube"]
    for address in images.values():
        picture = Image.open(io.BytesIO(base64.b64decode(address.removeprefix("data:image/png;base64,"))))
        assert picture.convert("L").getextrema()[0] < 100
        assert len(address) < 150_000


def test_a_well_with_only_a_gamma_ray_still_gives_a_thumbnail(copied):
    copied.state.wells, copied.state.surveys = {"GAMMA-1": copied.state.wells["GAMMA-1"]}, {}
    write_report(copied)
    assert [title for title, _ in thumbnails(copied)] == ["Logs of GAMMA-1"]


def test_a_well_that_qc_could_not_finish_shows_its_logs_as_read(copied):
    stages = copied.state.wells["A-2"]
    stages |= {stage: Outcome(state="failed", reason="Out of memory.") for stage in stages if stage != "ingest"}
    write_report(copied)
    _, logs = json.loads("[" + source(copied, "wells/A-2.js").removeprefix("petrocore.receive(")[:-3] + "]")
    assert not logs["checked"]
    assert {curve["name"] for curve in logs["packed"]["curves"]} == {"MD", "GR", "RHOB", "NPHI", "PEF", "RT", "DT"}


def test_one_doubt_behind_pay_outranks_many_slight_ones_and_one_that_all_share():
    shared = Concern(stage="qc", kind="qc.path", text="no survey")
    rw = Concern(stage="petrophysics", kind="petrophysics.rw", text="Rw assumed")
    slight = Concern(stage="tie", kind="tie.window_ms", text="predicted")
    wells = {f"W-{number}": Summary(warnings=[shared]) for number in range(6)}
    wells["many"] = Summary(warnings=[shared, *[slight] * 9])
    wells["paying"] = Summary(warnings=[shared, rw], zones=[ZoneFigures(ZONE="Sand", pay_vertical_m=12.0)])
    wells["sound"] = Summary()
    attention = attention_of(wells)
    assert list(attention.scores)[:3] == ["paying", "many", "W-0"]
    assert attention.pressing == ["paying"]
    assert "sound" not in attention.scores
    assert attention.reasons["paying"] == ["Rw assumed", "no survey"]
    assert [len(kind.wells) for kind in attention.kinds] == [1, 8, 1]
