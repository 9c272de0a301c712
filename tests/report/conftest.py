"""A small field with known answers: an oil sand over water, with Rw 0.05 and Archie's 1, 2, 2."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from petrocore.formats.segy import write_segy
from petrocore.report import _sections
from petrocore.report.site import write_report
from petrocore.store.finished import Finished
from petrocore.store.store import Store

ODD_WELL = '=Poço ../<b>1</b></script><img src="http://example.invalid/a.png">$^$'
ODD_ZONE = "<i>Sand</i> & $_$"


def _write_well(path, sand_top, oil_m, *, step=0.25, curves=None):
    depth = np.arange(2000, 2300, step)
    sand = (depth >= sand_top) & (depth < sand_top + 100)
    saturation = np.where(sand & (depth < sand_top + oil_m), 0.2, 1.0)
    wobble = np.sin(depth * 1.7)
    porosity = np.where(sand, 0.25, 0.12) + 0.005 * wobble
    logs = {
        "DEPT.M": depth,
        # The hot streak is thinner than a pixel of the whole well, but too thick for QC to call it a spike.
        "GR.GAPI": np.where(sand, 20, 100) + 2 * wobble + 45 * np.exp(-(((depth - 2270) / 0.25) ** 2)),
        "RHOB.G/CC": 2.65 - 1.65 * porosity,
        "NPHI.V/V": np.where(sand, porosity - 0.04, 0.35) + 0.003 * wobble,
        "PEF.B/E": np.where(sand, 1.9, 3.2) + 0.05 * wobble,
        "RT.OHMM": np.where(sand, 0.05 / porosity**2 / saturation**2, 2 + 0.1 * wobble),
        "DT.US/F": np.where(sand, 85, 95) + 2 * wobble,
    }
    logs = dict(list(logs.items())[:curves])
    head = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. {path.stem} :\n~C\n"
    head += "".join(f"{name} :\n" for name in logs) + "~A"
    np.savetxt(path, np.column_stack(list(logs.values())), "%.4f", header=head, comments="")
    tops = pd.DataFrame({"Zone": ["Cap", ODD_ZONE, "Floor"], "MD (m)": [2000, sand_top, sand_top + 100]})
    tops.to_csv(path.with_name(f"{path.stem}_tops.csv"), index=False)


def _write_field(folder):
    wells = {"A-1": "a", "A-2": "b", ODD_WELL: "c", "GAMMA-1": "d", "CUT-1": "e"}
    _write_well(folder / "a.las", 2100, 40, step=0.05)
    _write_well(folder / "b.las", 2130, 10)
    _write_well(folder / "c.las", 2110, 25)
    _write_well(folder / "d.las", 2120, 0, curves=2)
    _write_well(folder / "e.las", 2120, 0)
    (folder / "e.las").write_bytes((folder / "e.las").read_bytes()[:-30])
    (folder / "minutes.pdf").write_bytes(b"%PDF-1.4\n")
    inline, crossline = (each.ravel() for each in np.mgrid[1:6, 1:8])
    places = pd.DataFrame({"INLINE": inline, "CROSSLINE": crossline, "X": 5e5 + 25 * crossline, "Y": 7e6 + 25 * inline})
    trace = np.convolve(np.random.default_rng(0).normal(size=120), [-0.5, 0.3, 1, 0.3, -0.5], "same")
    write_segy(folder / "cube.sgy", np.tile(trace, (35, 1)).astype("f4"), places, 4.0, 0.0, "test")
    settings = '[petrophysics]\nrw = 0.05\n[seismic.cube]\nfile = "cube.sgy"\n'
    for place, (name, stem) in enumerate(wells.items()):
        settings += f'[wells.{json.dumps(name)}]\nfiles = ["{stem}.las", "{stem}_tops.csv"]\n'
        settings += f"x = {505_000 + 500 * place}\ny = 7000000\nkb_m = 25\n"
    (folder / "petrocore.toml").write_text(settings)


@pytest.fixture(scope="session")
def odd_names():
    return ODD_WELL, ODD_ZONE


@pytest.fixture(scope="session")
def reported(tmp_path_factory, run_stages):
    """The finished run, with its report written. No test may change it."""
    folder = tmp_path_factory.mktemp("field")
    _write_field(folder)
    finished = run_stages(folder, tmp_path_factory.mktemp("out"))
    write_report(finished)
    return finished


@pytest.fixture
def copied(reported, tmp_path, monkeypatch):
    """A copy to change. The figures of the field and the survey, which are slow, are not drawn again."""
    monkeypatch.setitem(_sections.TOPICS, "field", ())
    monkeypatch.setitem(_sections.TOPICS, "survey", ())
    shutil.copytree(reported.store.root, tmp_path / "out")
    return Finished(Store(tmp_path / "out"), reported.state.model_copy(deep=True))
