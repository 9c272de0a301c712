"""The report, opened from disk in headless Chromium."""

import json
import os
import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

from petrocore.report._first_page import write_first_page
from petrocore.report._pages import Page, address_of
from petrocore.report._summary import Summary

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--no-first-run"]
DEPTHS = "document.querySelector('#viewer .js-plotly-plot')?.layout.yaxis.range"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def page(browser):
    """Fails its test on any console error, and on any request that leaves the disk."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []

    def block(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(re.compile(r"^(?!file:|data:|blob:)"), block)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.set_default_timeout(60_000)
    expect.set_options(timeout=30_000)
    yield page
    page.close()
    assert faults == []


def visit(page, finished, address="index.html"):
    page.goto((finished.store.report / address).as_uri())


def names(page):
    return page.locator("#well-table tbody td:first-child").all_text_contents()


def depths_become(page, top, base, within=0.1):
    page.wait_for_function(f"Math.abs({DEPTHS}?.[1] - {top}) < {within} && Math.abs({DEPTHS}[0] - {base}) < {within}")


def test_the_first_page_sorts_filters_and_flattens(page, reported, odd_names):
    well, zone = odd_names
    visit(page, reported)
    assert names(page)[0] == "CUT-1"
    page.click("#well-table th:text-is('Pay, m')")
    assert names(page) == ["A-1", well, "A-2", "CUT-1", "GAMMA-1"]
    page.click("#well-table th:text-is('Pay, m')")
    assert names(page) == ["A-2", well, "A-1", "CUT-1", "GAMMA-1"]
    page.fill("#filter", "poco")
    assert names(page) == [well]
    expect(page.locator("#coverage .xtick", has_text=re.compile("."))).to_have_text([well[:23] + "…"])
    expect(page.locator("#pay-bars .legendtext")).to_have_text([zone])
    expect(page.locator("#map .point")).to_have_count(4)

    page.locator("#panel").scroll_into_view_if_needed()
    expect(page.locator(".log-titles a")).to_have_text(["A-1", "A-2", well, "GAMMA-1"])
    expect(page.locator("#panel .annotation-text", has_text=zone)).to_have_count(1)
    datum = "document.querySelector('#panel .js-plotly-plot')?.data.find(trace => trace.line?.color == '#C8102E').y"
    assert set(page.evaluate(datum)) == {0, None}
    page.click("#chosen button:text('A-1')")
    expect(page.locator(".log-titles a")).to_have_count(3)
    page.fill("#add-well", "A-1")
    page.press("#add-well", "Tab")
    expect(page.locator(".log-titles a")).to_have_text(["A-2", well, "GAMMA-1", "A-1"])
    page.select_option("#datum", label="sea level")
    expect(page.locator("#from")).to_have_value("1975")

    page.click("#well-table a")
    expect(page.locator("h1")).to_have_text(well)
    expect(page.locator("#viewer .annotation-text", has_text=zone)).to_have_count(1)


def test_the_log_viewer_zooms_scrolls_reads_out_and_prints(page, reported):
    visit(page, reported, "wells/A-1.html")
    depths_become(page, 2088, 2212)
    page.click("#whole")
    depths_become(page, 2000, 2299.95)
    logs = reported.get("well", "qc", "A-1").table("logs")
    drawn = page.evaluate(
        "document.querySelector('#viewer .js-plotly-plot').data.find(trace => trace.line?.color == '#007A3D')"
    )
    x, y = np.array(drawn["x"], float), np.array(drawn["y"], float)
    assert len(x) < len(logs) / 4
    assert y[np.nanargmax(x)] == pytest.approx(logs["MD"][logs["GR"].idxmax()])

    box = page.locator("#viewer .js-plotly-plot").bounding_box()
    page.mouse.move(600, box["y"] + box["height"] / 3)
    page.mouse.down()
    page.mouse.move(600, box["y"] + box["height"] / 2, steps=2)
    page.mouse.up()
    depths_become(page, 2100, 2150, within=1.5)
    page.mouse.wheel(0, box["height"] / 5)
    depths_become(page, 2110, 2160, within=1.5)

    page.mouse.move(600, box["y"] + box["height"] / 5)
    depth = float(re.match(r"MD ([\d.]+) m", page.text_content("#readout"))[1])
    row = logs.iloc[(logs["MD"] - depth).abs().idxmin()]
    assert depth == pytest.approx(2120, abs=1.5)
    assert f"TVDSS {depth - 25:.2f} m" in page.text_content("#readout")
    for curve in ("GR", "RT", "RHOB", "NPHI", "DT"):
        assert float(page.text_content(f"output[data-curve={curve}]")) == pytest.approx(row[curve], rel=0.006)

    page.select_option("#scale", "200")
    printed = page.pdf(format="A4")
    assert len(re.findall(rb"/Type\s*/Page\b", printed)) == page.locator(".sheet .js-plotly-plot").count() == 2
    for view, heading in (("Predictions", "Vp predicted"), ("Quality", "Bad hole")):
        page.click(f"#views :text('{view}')")
        expect(page.locator("#viewer .log-head")).to_contain_text(heading)


def test_the_water_line_of_the_pickett_plot_is_archies(page, reported):
    visit(page, reported, "wells/A-2.html")
    page.click("nav :text('Crossplots')")
    pickett = page.locator("#plots .js-plotly-plot", has_text="Pickett")
    expect(pickett).to_contain_text("Rw 0.05")
    line = pickett.evaluate("plot => plot.data.find(trace => trace.name == 'Sw 1')")
    assert line["x"] == pytest.approx([0.05 / porosity**2 for porosity in line["y"]])
    expect(page.locator("#plots .js-plotly-plot", has_text="Gamma ray and PEF")).to_contain_text("clean")
    page.select_option("#plot-zone", label="All depths, without picks")
    expect(pickett).not_to_contain_text("Rw")


def test_every_other_kind_of_page_opens(page, reported):
    visit(page, reported, "wells/GAMMA-1.html")
    depths_become(page, 2000, 2299.75)
    visit(page, reported, "wells/CUT-1.html")
    expect(page.locator(".fault")).to_contain_text("e.las")
    for address in ("field.html", address_of("survey", "cube")):
        visit(page, reported, address)
        assert set(page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")) == {True}


def test_a_thousand_wells_stay_usable(page, copied):
    record = json.loads((copied.store.report / "pages.json").read_bytes())["wells/A-1.html"]["summary"]
    doubt = {"stage": "petrophysics", "kind": "petrophysics.rw", "text": "Rw is assumed.", "check": False}
    pages = [Page("well", f"W-{number}", "") for number in range(1, 1001)]
    summaries = {}
    for number, each in enumerate(pages, 1):
        zones = [zone | {"pay_vertical_m": number * 0.1} for zone in record["zones"][:1]]
        own = {"zones": zones, "path": [[number % 40, number // 40]], "warnings": [doubt] * (number % 10 == 0)}
        summaries[each.address] = Summary.model_validate(record | own)
    copied.state.wells = {each.subject: copied.state.wells["A-1"] for each in pages}
    write_first_page(copied, pages, summaries)
    # The correlation panel may load the logs of the six richest wells, and of no others.
    logs = (copied.store.report / "wells/A-1.js").read_text()
    for each in pages[-6:]:
        (copied.store.report / each.files[-1]).write_text(logs.replace('"A-1"', f'"{each.subject}"', 1))
    assert (copied.store.report / "index.html").stat().st_size < 1_000_000

    visit(page, copied)
    assert page.locator("#attention tbody tr").count() < 10
    page.click("#well-table th:text-is('Pay, m')")
    assert names(page) == [f"W-{number}" for number in range(1000, 975, -1)]
    page.click("#next")
    assert names(page)[0] == "W-975"
    page.fill("#filter", "w-77")
    assert len(names(page)) == 11
    page.evaluate("document.querySelector('a[data-kind]').click()")
    expect(page.locator("#count")).to_contain_text("1 to 25 of 100 wells")
    expect(page.locator(".log-titles a")).to_have_count(6)
