import io

import numpy as np
import pandas as pd
import pytest

from petrocore.formats.segy import open_segy, write_segy
from petrocore.report.parts.conditioning import survey_parts
from petrocore.volumes import _conditioned


def layers(rows, columns):
    """Gently dipping reflectors, as (traces, samples)."""
    rng = np.random.default_rng(0)
    dip = (0.3 * np.arange(columns) + 0.2 * np.arange(rows)[:, None]).reshape(-1, 1, 1)
    argument = (np.pi * 0.1 * (np.arange(128)[:, None] - rng.uniform(-60, 128, 30) - dip)) ** 2
    return ((1 - 2 * argument) * np.exp(-argument)) @ rng.normal(size=30)


def noisy(values):
    return values + 0.4 * values.std() * np.random.default_rng(1).normal(size=values.shape)


@pytest.fixture
def conditioned(tmp_path, run_stages):
    def run(values, settings, rows=1, out="out", gated=False):
        (tmp_path / "field").mkdir(exist_ok=True)
        row, column = np.divmod(np.arange(len(values)), len(values) // rows)
        geometry = pd.DataFrame({"INLINE": row + 1, "CROSSLINE": column + 1, "X": 25.0 * column, "Y": 25.0 * row})
        write_segy(tmp_path / "field" / "a.sgy", values, geometry, 4.0)
        config = f'[seismic.main]\nfile = "a.sgy"\n[conditioning]\n{settings}'
        finished = run_stages(tmp_path / "field", tmp_path / out, "conditioning", config=config, gated=gated)
        artifact = finished.get("survey", "conditioning", "main")
        paths = artifact.folder.glob("results/*.sgy") if artifact else ()
        return finished, {path.stem: open_segy(path).read(range(len(values))) for path in paths}

    return run


def test_by_default_no_volume_is_written_and_the_spectrum_is_unchanged(conditioned):
    finished, volumes = conditioned(layers(1, 30), "")
    spectra = finished.get("survey", "conditioning", "main").table("spectra")
    assert not volumes
    assert spectra["AFTER"].equals(spectra["BEFORE"])


def test_every_step_together_keeps_dead_traces_and_mutes_and_accounts_for_the_input(conditioned):
    values = noisy(layers(1, 60))
    values[20], values[:, :10] = 0, 0
    steps = 'denoise = true\ninverse_q = true\nq = 100\nband_pass_hz = [2, 5, 70, 90]\nattributes = ["rms", "tecva"]'
    finished, volumes = conditioned(values, steps, gated=True)
    assert set(volumes) == {"conditioned", "removed", "noise", "rms", "tecva"}
    assert volumes["conditioned"] + volumes["removed"] == pytest.approx(values, abs=1e-4)
    assert not any(volume[20].any() or volume[:, :10].any() for volume in volumes.values())
    (part,) = survey_parts(finished, "main")
    for block in part.blocks[1:]:
        block.figure.savefig(io.BytesIO(), dpi=20)


def test_denoising_a_cube_removes_most_of_its_noise(conditioned):
    truth = layers(24, 32)
    _, volumes = conditioned(noisy(truth), "denoise = true", rows=24)
    assert np.std(volumes["conditioned"] - truth) < 0.4 * np.std(noisy(truth) - truth)


def test_tiles_leave_no_seams(conditioned, monkeypatch):
    truth = layers(1, 200)
    monkeypatch.setattr(_conditioned, "TILE_VALUES", 50 * 128)
    finished, volumes = conditioned(noisy(truth), "denoise = true")
    errors = np.std(volumes["conditioned"] - truth, axis=1)
    assert finished.get("survey", "conditioning", "main").table("tiles")["COLUMN"].tolist() == [0, 50, 100, 150]
    assert errors[[49, 50, 99, 100, 149, 150]].mean() < 1.15 * np.median(errors)


def test_steps_that_cannot_be_done_are_said_to_be_left_out(conditioned):
    finished, volumes = conditioned(layers(1, 1), "denoise = true\ninverse_q = true")
    decisions = finished.get("survey", "conditioning", "main").record().decisions
    assert not volumes
    assert {decision.name for decision in decisions if decision.warning} == {"not denoised", "Q not found"}


def test_the_gate_blocks_a_band_pass_that_leaves_nothing(conditioned):
    smooth = np.tile(np.hanning(128) ** 2 * np.sin(np.arange(128) / 2), (20, 1))
    finished, _ = conditioned(smooth, "band_pass_hz = [90, 100, 110, 120]", gated=True)
    assert "GAIN" in finished.state.surveys["main"]["conditioning"].reason
