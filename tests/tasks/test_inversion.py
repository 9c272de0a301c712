"""The inversion and maps stages on small surveys, with ties made from the truth."""

import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import segyio

from petrocore.engine.context import Context, map_here
from petrocore.errors import SettingsError
from petrocore.formats.segy import open_segy, write_segy
from petrocore.formats.surfaces._horizons import read_horizons
from petrocore.report.blocks import Plot
from petrocore.report.parts.inversion import survey_parts
from petrocore.seismic import InMemory, SurveyToInvert, WellTie, gridded, invert_survey
from petrocore.seismic.wavelets import ricker
from petrocore.settings.inversion import InversionSettings
from petrocore.settings.layers import Layer
from petrocore.store.artifact import Artifact
from petrocore.store.documents import write_document
from tasks.inversion import inversion, maps

TIMES = 1000 + 4.0 * np.arange(130)
ROW, COLUMN = np.indices((22, 26))
SHIFT = 1.5 * ROW + 2.5 * COLUMN - 45
WELLS = {"A": (3, 4), "B": (17, 6), "C": (10, 21), "D": (np.linspace(19, 12, 130), np.linspace(23, 12, 130))}
MARKER_MS = 1250


def earth():
    """Dipping layers whose impedances change across the survey, with one strong interface at `MARKER_MS`."""
    random = np.random.default_rng(3)
    interfaces = np.sort(np.append(800 + np.cumsum(random.uniform(10, 34, 45)), MARKER_MS))
    interfaces = interfaces[(np.abs(interfaces - MARKER_MS) > 20) | (interfaces == MARKER_MS)]
    phases = random.uniform(0, 7, (len(interfaces) + 1, 2, 1, 1))
    layers = 8.7 + 0.08 * np.sin(phases[:, 0] + ROW / 6) + 0.08 * np.sin(phases[:, 1] + COLUMN / 7)
    layers[1:][interfaces >= MARKER_MS] += 0.5
    log, seismic = layers[0][..., None], 0.0
    for time, step in zip(interfaces, np.diff(layers, axis=0)[..., None], strict=True):
        lag = TIMES - time - SHIFT[..., None]
        argument = (np.pi * 28 * lag / 1000) ** 2
        log = log + step * np.clip(lag / 4 + 0.5, 0, 1)
        seismic = seismic + np.tanh(step / 2) * (1 - 2 * argument) * np.exp(-argument)
    return np.exp(log), 900 * (seismic + 0.2 * seismic.std() * random.standard_normal(seismic.shape))


TRUTH, SEISMIC = earth()


def artifact(folder, tables, documents):
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet")
    for name, document in documents.items():
        write_document(folder / f"{name}.json", document, type(document))
    return Artifact(folder)


class Survey:
    """It lacks a corner, and one trace is dead."""

    def __init__(self, folder, seismic=SEISMIC, *, horizon=True):
        self.folder, present = folder, ROW + COLUMN > 2
        self.present, self.numbers = present, np.cumsum(present).reshape(present.shape) - 1
        rows, columns = ROW[present], COLUMN[present]
        self.traces = pd.DataFrame({"TRACE": self.numbers[present], "ROW": rows, "COLUMN": columns})
        self.traces = self.traces.assign(
            INLINE=100 + rows, CROSSLINE=200 + columns, X=5e5 + 25.0 * columns, Y=7e6 + 25.0 * rows
        )
        self.traces["DEAD"] = (rows == 8) & (columns == 9)
        self.live = ~self.traces["DEAD"].to_numpy()
        folder.mkdir(exist_ok=True)
        write_segy(folder / "cube.sgy", seismic[present] * self.live[:, None], self.traces, 4.0, TIMES[0])
        holed = np.where((rows > 12) & (rows < 16) & (columns == 15), np.nan, MARKER_MS + SHIFT[present])
        horizons = {"horizons": self.traces[["TRACE"]].assign(Marker=holed)} if horizon else {}
        document = {"kind": "cube", "rows": 22, "columns": 26, "row_spacing_m": 25.0, "column_spacing_m": 25.0}
        document |= {"samples": 130, "interval_ms": 4.0, "start_ms": TIMES[0], "horizons": ["Marker"] * horizon}
        self.seismic = artifact(folder / "seismic", {"traces": self.traces, **horizons}, {"survey": document})

    def tie(self, name, accepted, spoil):
        row, column = (np.broadcast_to(np.rint(place).astype(int), TIMES.shape) for place in WELLS[name])
        log = np.where((TIMES > 1080) & (TIMES < 1440), TRUTH[row, column, np.arange(130)], np.nan)
        at_well = pd.DataFrame({"SURVEY": "main", "TWT": TIMES, "TRACE": self.numbers[row, column], "AI": log})
        ties = pd.DataFrame({"SURVEY": ["main"], "accepted": accepted, "correlation": 0.9})
        samples = (-300 if spoil else 900) * ricker(28.0, 4.0)
        wavelet = {"main": {"samples": samples, "interval_ms": 4.0, "phase_deg": 180 * spoil}}
        at_well["AI"] *= 1.3 if spoil else 1
        return artifact(self.folder / "ties" / name, {"ties": ties, "at_well": at_well}, {"wavelets": wavelet})

    def run(self, name, wells="ABCD", *, rejected="", blind="", spoiled="", window=None, mapper=map_here, **settings):
        inputs = {
            "seismic": {"main": self.seismic},
            "conditioning": {"main": Artifact(self.folder / "unconditioned")},
            "tie": {well: self.tie(well, well not in rejected, well in spoiled) for well in wells},
        }
        facts = {
            "survey": {"main": {"file": SimpleNamespace(path=self.folder / "cube.sgy"), "window_ms": window}},
            "well": {well: {"blind": well in blind} for well in wells},
        }
        return self.stage(inversion, name, inputs, facts, settings, mapper)

    def maps(self, inverted, **settings):
        inputs = {"seismic": {"main": self.seismic}, "inversion": {"main": inverted.artifact}}
        return self.stage(maps, "maps", inputs, {}, settings, map_here)

    def stage(self, stage, name, inputs, facts, settings, mapper):
        folder = self.folder / name
        folder.mkdir(exist_ok=True)
        output = stage.compute(Context(stage, "main", inputs, (Layer("inversion", settings),), facts, folder, mapper))
        volumes = {}
        for path in folder.glob("results/*.sgy"):
            with segyio.open(path, ignore_geometry=True) as file:
                volumes[path.stem] = file.trace.raw[:]
        tables = {table.name: rows for table, rows in output.tables.items()}
        (document,) = output.documents.values()
        return SimpleNamespace(
            artifact=artifact(folder, tables, {stage.name: document}),
            document=document,
            tables=tables,
            volumes=volumes,
            warnings=[decision.name for decision in output.decisions if decision.warning],
        )

    def truth(self, result):
        return TRUTH[self.present][self.live, result.document.first_sample : result.document.last_sample]

    def error(self, result, volume="impedance"):
        return np.mean(np.abs(result.volumes[volume][self.live] / self.truth(result) - 1))


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    return Survey(tmp_path_factory.mktemp("survey"))


@pytest.fixture(scope="module")
def usual(survey):
    return survey.run("usual")


def test_the_inversion_beats_the_background_in_the_cube_and_at_wells_left_out(survey, usual):
    assert survey.error(usual) < 0.7 * survey.error(usual, "background")
    assert set(usual.tables["scores"]["role"]) == {"left out"}
    assert usual.document.beats_background
    assert not usual.warnings


def test_low_and_high_hold_most_of_the_truth(survey, usual):
    low, high = (usual.volumes[name][survey.live] for name in ("impedance_low", "impedance_high"))
    assert 0.75 < np.mean((low < survey.truth(usual)) & (survey.truth(usual) < high)) < 0.99


def test_low_and_high_are_narrowest_at_the_wells(survey, usual):
    width = np.log(usual.volumes["impedance_high"][survey.live] / usual.volumes["impedance"][survey.live])
    grid = np.full(ROW.shape, np.nan)
    grid[survey.traces["ROW"][survey.live], survey.traces["COLUMN"][survey.live]] = width[:, width.shape[1] // 2]
    assert grid[WELLS["A"]] == pytest.approx(usual.document.spread.at_wells, rel=1e-3)
    assert grid[WELLS["A"]] < grid[3, 7] < grid[0, 14]


def test_a_well_that_attempted_no_tie_is_passed_over(survey, monkeypatch):
    tie, untied = survey.tie, artifact(survey.folder / "untied", {"logs": pd.DataFrame({"MD": [1.0]})}, {})
    monkeypatch.setattr(survey, "tie", lambda name, *how: untied if name == "C" else tie(name, *how))
    assert survey.run("one untied", "AC").document.wells == ["A"]


def test_the_residual_is_about_the_noise(survey, usual):
    assert usual.volumes["residual"].std() == pytest.approx(0.2 * SEISMIC.std(), rel=0.25)


def test_volumes_keep_the_traces_and_headers_and_dead_traces_hold_zero(survey, usual):
    with segyio.open(usual.artifact.folder / "results" / "impedance.sgy", ignore_geometry=True) as file:
        assert list(file.attributes(segyio.su.iline)[:]) == list(survey.traces["INLINE"])
        assert list(file.samples) == list(TIMES[usual.document.first_sample : usual.document.last_sample])
        assert list(file.attributes(segyio.su.trid)[:] == 1) == list(survey.live)
    assert not any(volume[~survey.live].any() for volume in usual.volumes.values())


def test_the_table_at_the_wells_holds_what_the_volume_holds(usual):
    at_wells = usual.tables["at_wells"]
    samples = ((at_wells["TWT"] - usual.document.start_ms) / 4).astype(int)
    np.testing.assert_allclose(at_wells["IMPEDANCE"], usual.volumes["impedance"][at_wells["TRACE"], samples], rtol=1e-4)


@pytest.mark.parametrize("settings", [{"max_change": 0.1}, {"method": "sparse-spike", "damping": 0.01}])
def test_tiles_leave_no_seams(survey, monkeypatch, settings):
    settings |= {"lateral_traces": 30, "background_follows": "dips"}
    whole = survey.run(f"whole {len(settings)}", "AB", **settings)
    monkeypatch.setattr(gridded, "TILE_VALUES", 1)
    tiled = survey.run(f"tiled {len(settings)}", "AB", **settings)
    assert (len(whole.tables["tiles"]), len(tiled.tables["tiles"])) == (1, 4)
    np.testing.assert_allclose(tiled.volumes["impedance"], whole.volumes["impedance"], rtol=2e-4)


def test_an_interrupted_inversion_resumes_with_the_tiles_that_are_left(survey, usual, monkeypatch):
    monkeypatch.setattr(gridded, "TILE_VALUES", 1)
    done = []

    def mapper(function, tiles):
        for tile in tiles:
            done.append(tile.number)
            if len(done) == 3:
                raise KeyboardInterrupt
            yield function(tile)

    with pytest.raises(KeyboardInterrupt):
        survey.run("resumed", mapper=mapper)
    resumed = survey.run("resumed", mapper=mapper)
    assert done == [0, 1, 2, 2, 3]
    np.testing.assert_allclose(resumed.volumes["impedance"], usual.volumes["impedance"], rtol=2e-4)


@pytest.mark.parametrize("how", ["blind", "rejected"])
def test_a_blind_or_rejected_well_has_no_effect_on_the_volumes(survey, how):
    without, held_back = survey.run("without", "AB"), survey.run(how, "ABC", spoiled="C", **{how: "C"})
    np.testing.assert_array_equal(held_back.volumes["impedance"], without.volumes["impedance"])
    assert ("C" in set(held_back.tables["scores"]["WELL"])) == (how == "blind")


def test_a_well_left_out_has_no_effect_on_its_own_prediction(survey):
    first, second = (
        survey.run(f"left out {spoiled}", "ABC", spoiled=spoiled).tables["at_wells"].query("WELL == 'C'")
        for spoiled in ("", "C")
    )
    np.testing.assert_array_equal(first["BLIND_IMPEDANCE"], second["BLIND_IMPEDANCE"])
    assert (second["IMPEDANCE"] / first["IMPEDANCE"]).mean() > 1.2


def test_one_well_is_not_called_blind_and_its_background_follows_the_dips(tmp_path):
    survey = Survey(tmp_path, horizon=False)
    dips, flat = (survey.run(how, "A", window=(1130, 1400), background_follows=how) for how in ("horizons", "time"))
    assert (dips.document.follows, dips.warnings) == ("dips", ["the score is not blind"])
    assert dips.tables["at_wells"]["BLIND_IMPEDANCE"].isna().all()
    assert survey.error(dips, "background") < 0.85 * survey.error(flat, "background")
    assert survey.error(dips) < survey.error(dips, "background")


def test_seismic_that_is_only_noise_is_said_not_to_beat_the_background(tmp_path):
    noise = SEISMIC.std() * np.random.default_rng(0).standard_normal(SEISMIC.shape)
    survey = Survey(tmp_path, noise)
    result = survey.run("noise")
    assert "the inversion does not beat the background" in result.warnings
    assert "does not beat" in report(survey, result)[0].verdict.text


def test_with_no_accepted_tie_there_is_only_relative_impedance(survey):
    result = survey.run("relative", "AB", rejected="AB")
    assert (list(result.volumes), result.warnings) == (["relative_impedance"], ["relative impedance only"])
    relative, truth = result.volumes["relative_impedance"][survey.live], np.log(survey.truth(result))
    assert np.corrcoef(np.diff(relative).ravel(), np.diff(truth).ravel())[0, 1] > 0.6
    assert relative.std() == pytest.approx(1, abs=0.2)
    assert "RELATIVE_AI" in survey.maps(result).tables["maps"]


@pytest.mark.parametrize("method", ["sparse-spike", "coloured", "recursive"])
def test_each_other_method_beats_the_background(survey, method):
    result = survey.run(method, "ABC", method=method)
    assert survey.error(result) < 0.9 * survey.error(result, "background")


def test_hard_bounds_hold_the_volume_within_the_change_that_is_set(survey):
    hard, soft = survey.run("hard", "AB", max_change=0.05), survey.run("soft", "AB", bounds="soft")
    held, free = (np.abs(np.log(r.volumes["impedance"][0] / r.volumes["background"][0])).max() for r in (hard, soft))
    assert held == pytest.approx(np.log(1.05), abs=1e-5)
    assert free > 2 * held


def test_a_horizon_is_picked_across_tiles_and_mapped(survey, usual, monkeypatch):
    monkeypatch.setattr(gridded, "TILE_VALUES", 1)
    picks = {"Hard": {"seeds": [[110, 213, MARKER_MS + 8]]}}
    result = survey.maps(usual, picks=picks, maps={"Below": {"top": "Hard", "top_offset_ms": 8, "base_offset_ms": 60}})
    picked, below = result.tables["picked_horizons"], result.tables["maps"].query("MAP == 'Below'")
    marker = (MARKER_MS + SHIFT)[survey.present][survey.live]
    np.testing.assert_allclose(picked["TWT"], marker, atol=2)
    inside = np.abs(TIMES - marker[:, None] - 34) < 26
    np.testing.assert_allclose(below["AI"], np.mean(TRUTH[survey.present][survey.live], 1, where=inside), rtol=0.08)
    assert {"along Marker", "along Hard", "Below"} <= set(result.document.maps)
    (path,) = result.artifact.folder.glob("results/*.xyz")
    np.testing.assert_allclose(read_horizons(path).picks[0].points["Z"], picked["TWT"], atol=0.01)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"picks": {"Hard": {"seeds": [[999, 213, 1250]]}}}, "inlines 100 to 121"),
        ({"picks": {"Marker": {"seeds": [[110, 213, 1250]]}}}, "has a horizon of that name"),
        ({"maps": {"Mine": {"top": "Markr"}}}, 'no horizon "Markr". Name one of "Marker"'),
    ],
)
def test_a_wrong_seed_or_name_is_refused_with_the_way_out(survey, usual, settings, message):
    with pytest.raises(SettingsError, match=message):
        survey.maps(usual, **settings)


def report(survey, inverted, mapped=None):
    artifacts = {"seismic": survey.seismic, "inversion": inverted.artifact, "maps": mapped and mapped.artifact}
    return survey_parts(SimpleNamespace(get=lambda scope, stage, subject: artifacts[stage]), "main")


def test_the_report_has_the_blind_panel_three_sections_with_logs_and_the_maps(survey, usual):
    parts = report(survey, usual, survey.maps(usual, picks={"Hard": {"seeds": [[110, 213, MARKER_MS]]}}))
    panel, *sections = (block for block in parts[0].blocks if isinstance(block, Plot))
    assert not parts[0].verdict.warning
    assert [axes.get_title()[0] for axes in panel.figure.axes] == list("ABCD")
    assert [plot.caption.split()[0] for plot in sections] == ["Inline", "Crossline", "From"]
    assert {text.get_text() for text in sections[-1].figure.axes[0].texts} >= set("ABCD")
    assert len(parts[1].blocks) == 2


@pytest.mark.parametrize(("changes", "words"), [({"rejected": "A"}, "only relative"), ({}, "not blind")])
def test_the_verdict_warns_of_a_result_that_no_well_has_checked(survey, changes, words):
    verdict = report(survey, survey.run(words, "A", **changes))[0].verdict
    assert verdict.warning
    assert words in verdict.text


def test_a_window_shorter_than_the_wavelet_is_inverted(survey):
    result = survey.run("short", "AB", window=(1240, 1272))
    assert result.volumes["impedance"].shape[1] == 9
    assert survey.error(result) < survey.error(result, "background")


def test_the_library_gives_in_memory_what_the_stage_writes(survey):
    def as_in_a_worker(function, tiles):
        return map(pickle.loads(pickle.dumps(function)), tiles)

    staged = survey.run("staged", "AB", mapper=as_in_a_worker, background_follows="dips")
    ties = {
        well: WellTie(True, 0.9, survey.tie(well, True, False).table("at_well"), 900 * ricker(28.0, 4.0))
        for well in "AB"
    }
    given = SurveyToInvert("main", open_segy(survey.folder / "cube.sgy"), survey.traces, None, 25.0, 25.0)
    workers = InMemory(len(survey.traces))
    inverted = invert_survey(given, ties, InversionSettings(), workers)
    assert inverted.summary == staged.document
    np.testing.assert_equal(workers.volumes, staged.volumes)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"recipe": None}, "needs wells"), ({"last_sample": 1}, "must come after"), ({"recipe": {"weight": 2}}, "weight")],
)
def test_a_summary_that_no_inversion_could_give_is_refused(usual, change, message):
    with pytest.raises(ValueError, match=message):
        type(usual.document).model_validate(usual.document.model_dump() | change)
