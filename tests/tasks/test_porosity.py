import re
from dataclasses import replace
from io import BytesIO
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from benchmarks.porosity_fields import SPACING_M, VELOCITY_M_S, Plan, make_field, read_volume
from expectations.gate import check_artifact
from expectations.porosity import SUMMARY
from petrocore.errors import MissingDataError
from petrocore.formats.segy import open_segy
from petrocore.geostats.porosity import InvertedSurvey, PorositySummary, Survey, TiedWell, model_porosity
from petrocore.report.parts.porosity import survey_parts
from petrocore.settings.porosity import PorositySettings
from petrocore.store.artifact import Artifact
from petrocore.store.documents import write_document
from petrocore.store.parquet import write_frame
from tasks.porosity import porosity

SMALL = Plan(shape=(24, 24), range_m=600, wells=6, thickness_ms=48)
ENDS = ("_low", "", "_high", "_probability")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    def run(field, mapper=map, **settings):
        context = field.context(tmp_path_factory.mktemp("field"), {"realisations": 40, "export": []} | settings, mapper)
        output = porosity.compute(context)
        volumes = [read_volume(context.folder, f"porosity{end}", field.plan.shape) for end in ENDS]
        said = "\n".join(map(str, output.decisions))
        tables = {table.name: frame for table, frame in output.tables.items()}
        return SimpleNamespace(context=context, output=output, said=said, volumes=volumes, **tables)

    return run


@pytest.fixture(scope="module")
def faulted(run):
    field = make_field(replace(SMALL, throw_ms=20, blind=("W-06",)), 0)
    return field, run(field, export=["vtk", "grdecl"], cutoff=0.18, realisations=100)


def _error(field, result):
    return np.sqrt(np.mean((result.volumes[1] - field.porosity)[result.volumes[1] > 0] ** 2))


def _inside(field, result):
    low, middle, high, _ = result.volumes
    return np.mean(((low <= field.porosity) & (field.porosity <= high))[middle > 0])


def _stored(result, **changed):
    for table in porosity.tables:
        if (frame := changed.get(table.name, result.output.tables.get(table))) is not None:
            write_frame(result.context.folder / f"{table.name}.parquet", frame, table.columns)
    write_document(result.context.folder / "porosity.json", result.output.documents[SUMMARY], SUMMARY.model)
    return Artifact(result.context.folder)


def _blocked(result, **changed):
    return [
        check for check in check_artifact(porosity, _stored(result, **changed)) if check.blocks and not check.passed
    ]


def _plots(result):
    artifacts = {"porosity": _stored(result), "seismic": result.context.input("seismic")}
    parts = survey_parts(SimpleNamespace(get=lambda scope, stage, subject: artifacts[stage]), "main")
    return parts[0].verdict, [block.figure for part in parts for block in part.blocks if hasattr(block, "figure")]


def test_it_beats_kriging_and_regression_with_an_honest_range(run, faulted):
    field, result = faulted
    for method in ("kriging", "regression"):
        assert _error(field, result) < 0.95 * _error(field, run(field, method=method))
    assert 0.7 < _inside(field, result) < 0.9
    held = result.volumes[1] > 0
    chance, passes = result.volumes[3][held], field.porosity[held] >= 0.18
    assert np.mean((chance - passes) ** 2) < 0.8 * passes.var()


def test_results_lie_between_the_horizons_and_nowhere_else(faulted):
    field, result = faulted
    between = (field.horizons["Top"][..., None] <= field.times_ms) & (
        field.times_ms < field.horizons["Base"][..., None]
    )
    assert all(((volume > 0) == between).all() for volume in result.volumes)
    assert result.intervals[["layers", "fault_blocks", "wells"]].to_numpy().tolist() == [[12, 2, 5]]


def test_the_middle_holds_the_logs_at_the_wells(faulted):
    cells = faulted[1].well_cells.query("not BLIND").merge(faulted[1].layers, on=["TRACE", "LAYER"])
    assert len(cells) == 5 * 12
    np.testing.assert_allclose(cells["POROSITY_x"], cells["POROSITY_y"], atol=3e-5)


def test_a_blind_well_is_scored_and_changes_nothing(run, faulted):
    field, result = faulted
    spoilt = replace(field, logs=field.logs | {"W-06": field.logs["W-06"].assign(PHIE=0.4)})
    other = run(spoilt, cutoff=0.18, realisations=100)
    np.testing.assert_array_equal(other.volumes, result.volumes)
    assert other.scores.set_index("role").loc["blind", "error"] > 0.15


def test_a_well_left_out_does_not_leak_into_its_own_prediction(run, faulted):
    field, result = faulted
    spoilt = replace(field, logs=field.logs | {"W-01": field.logs["W-01"].assign(PHIE=0.4)})
    columns = ["LOW", "MIDDLE", "HIGH", "KRIGING", "REGRESSION"]
    pd.testing.assert_frame_equal(*(each.well_cells.query("WELL == 'W-01'")[columns] for each in (run(spoilt), result)))


def test_the_order_of_the_batches_changes_nothing_and_the_seed_does(run, faulted):
    def backwards(function, items):
        return reversed([function(item) for item in reversed(list(items))])

    field, result = faulted
    np.testing.assert_array_equal(run(field, backwards, cutoff=0.18, realisations=100).volumes, result.volumes)
    assert not np.array_equal(run(field, cutoff=0.18, realisations=100, seed=1).volumes, result.volumes)


def test_a_notebook_gets_the_stages_numbers_without_a_store(faulted):
    field, result = faulted
    survey = Survey.of(result.context.input("seismic").table("traces"), SPACING_M, SPACING_M)
    folder = result.context.input("inversion").folder / "results"
    volumes = open_segy(folder / "impedance.sgy"), open_segy(folder / "impedance_high.sgy")
    wells = [
        TiedWell.of(
            name,
            survey,
            logs=field.logs[name],
            time_depth=result.context.each("tie")[name].table("time_depth"),
            impedance=impedance,
            blind=name in field.plan.blind,
        )
        for name, impedance in field.at_wells.groupby("WELL")
    ]
    seismic = InvertedSurvey("main", survey, *volumes, field.horizons, field.faults)
    model = model_porosity(seismic, wells, PorositySettings(cutoff=0.18))
    for name in ("layers", "geobodies", "scores"):
        stored = getattr(result, name)
        pd.testing.assert_frame_equal(getattr(model, name)[stored.columns], stored, check_exact=True)


@pytest.mark.parametrize("spoilt", [{"inside": 1.2}, {"realisations": None}, {"intervals": {}}])
def test_an_impossible_summary_is_refused(faulted, spoilt):
    with pytest.raises(ValidationError):
        PorositySummary.model_validate(dict(faulted[1].output.documents[SUMMARY]) | spoilt)


def test_an_impedance_that_only_echoes_the_wells_earns_no_trust(run):
    field = make_field(replace(SMALL, correlation=0), 1)
    for name, place in field.places.items():
        field.impedance[place] = 8000 * np.exp(-2 * (field.porosity[place] - 0.18))
        field.at_wells.loc[field.at_wells["WELL"] == name, "IMPEDANCE"] = field.impedance[place]
    result = run(field)
    assert result.intervals["correlation_seen"][0] < -0.9
    assert abs(result.intervals["correlation"][0]) < 0.4
    assert _inside(field, result) > 0.65


def test_pore_volume_is_area_by_thickness_by_porosity_and_undrilled_bodies_stand_out(run):
    field = make_field(replace(SMALL, throw_ms=20), 2)
    west = {name: place for name, place in field.places.items() if place[1] < 12}
    field = replace(field, places=west, at_wells=field.at_wells[field.at_wells["WELL"].isin(west)])
    result = run(field, geobody_porosity=[0, 1], min_wells=2)
    bodies = result.geobodies.set_index("fault_block")
    assert bodies["area_m2"].tolist() == pytest.approx([24 * 12 * SPACING_M**2] * 2)
    assert bodies["thickness_m"].tolist() == pytest.approx([48 * VELOCITY_M_S / 2000] * 2)
    truth = field.porosity[:, :12][result.volumes[1][:, :12] > 0].mean() * 24 * 12 * SPACING_M**2 * 72
    assert bodies["pore_volume_low_m3"][1] < truth < bodies["pore_volume_high_m3"][1]
    assert bodies["wells"].to_dict() == {1: ", ".join(west), 2: ""}
    untied = run(replace(field, untied={"OLD": (3, 20)}), geobody_porosity=[0, 1], min_wells=2)
    assert untied.geobodies.set_index("fault_block")["wells"][2] == "OLD"


def test_settings_override_the_variogram_and_the_layers_of_one_interval(run, faulted):
    variogram = {"model": "gaussian", "major_range_m": 700, "minor_range_m": 200, "azimuth_deg": 45, "nugget": 0}
    variogram |= {"vertical_range_ms": 9, "sill": 0.5}
    result = run(faulted[0], layers=5, intervals={"top": {"layers": 30, "variogram": variogram}, "Nowhere": {}})
    assert result.variograms[list(variogram)].iloc[0].to_dict() == variogram
    assert result.layers["LAYER"].max() == 30
    assert result.well_cells["MISFIT"].max() < 1e-4
    assert "Nowhere not used" in result.said


def test_a_large_grid_is_coarsened_and_says_so(run, faulted):
    field, fine = faulted
    coarse = run(field, max_cells=1000)
    assert len(coarse.layers) == 8 * 8 * 12
    assert "traces to a column = 3" in coarse.said
    assert ((coarse.volumes[1] > 0) == (fine.volumes[1] > 0)).all()
    assert coarse.intervals["pore_volume_m3"][0] == pytest.approx(fine.intervals["pore_volume_m3"][0], rel=0.04)
    assert _plots(coarse)[1]


def test_an_interval_that_leaves_the_window_is_modelled_within_it(run):
    field = make_field(SMALL, 3)
    result = run(replace(field, impedance=field.impedance[:, :, :22]))
    assert "partly modelled" in result.said
    assert result.layers["TWT"].max() < field.times_ms[22]
    assert not _blocked(result)


@pytest.mark.parametrize(
    ("plan", "horizons", "method"),
    [
        (replace(SMALL, shape=(1, 150)), 2, "cokriging"),
        (replace(SMALL, wells=2), 2, "regression"),
        (replace(SMALL, wells=1), 1, "regression"),
    ],
)
def test_lines_and_poor_data_give_what_they_can_and_say_what_it_is(run, plan, horizons, method):
    field = make_field(plan, 4)
    result = run(replace(field, horizons=dict(list(field.horizons.items())[:horizons])), export=["vtk"])
    assert f"method = {method}" in result.said
    assert 0.6 < _inside(field, result) < 0.95
    assert not _blocked(result)
    verdict, figures = _plots(result)
    assert verdict.warning == (method == "regression")
    figures[0].savefig(BytesIO(), dpi=20)


def test_a_crossline_is_drawn_along_its_inlines(run):
    result = run(make_field(replace(SMALL, shape=(1, 60)), 4), method="regression")
    path = result.context.input("seismic").table_path("traces")
    pd.read_parquet(path).rename(columns={"INLINE": "CROSSLINE", "CROSSLINE": "INLINE"}).to_parquet(path)
    assert _plots(result)[1][0].axes[0].get_xlim() == pytest.approx((0.5, 60.5))


def test_an_interval_without_logs_borrows_the_line_of_the_rest(run):
    field = make_field(SMALL, 5)
    logs = {name: log.assign(PHIE=log["PHIE"].where(log["TWT"] < 1938)) for name, log in field.logs.items()}
    result = run(replace(field, logs=logs))
    assert "only 0 cells" in result.said
    assert not _blocked(result)
    assert _plots(result)[0].warning


def test_it_is_skipped_without_porosity_or_absolute_impedance(run):
    field = make_field(SMALL, 5)
    with pytest.raises(MissingDataError, match="no effective porosity"):
        run(replace(field, logs={name: log.assign(PHIE=np.nan) for name, log in field.logs.items()}))
    with pytest.raises(MissingDataError, match="only relative"):
        run(replace(field, absolute=False))


def test_the_gate_blocks_missed_wells_impossible_values_and_a_wrong_histogram(faulted):
    result = faulted[1]
    assert not _blocked(result)
    assert _blocked(result, well_cells=result.well_cells.assign(MISFIT=0.01))
    assert _blocked(result, tiles=result.tiles.assign(MAXIMUM=1.2))
    assert _blocked(result, intervals=result.intervals.assign(histogram_distance=4.0))


def test_the_exported_grids_hold_the_rock_and_keep_the_throw(faulted):
    result, folder = faulted[1], faulted[1].context.folder / "results" / "grid"
    head, _, data = (folder / "1-top.vtu").read_bytes().partition(b'encoding="raw">_')
    arrays = {
        name.decode(): np.frombuffer(
            data[start + 8 :][: int.from_bytes(data[start : start + 8], "little")], kind.decode().lower()
        )
        for kind, name, offset in re.findall(rb'type="(\w+)" Name="(\w+)".*offset="(\d+)"', head)
        for start in [int(offset)]
    }
    corners = arrays["points"].reshape(-1, 3)[arrays["connectivity"].reshape(-1, 8)]
    volumes = np.linalg.det(corners[:, [1, 3, 4]] - corners[:, :1])
    assert volumes == pytest.approx(SPACING_M**2 * 6)
    assert volumes @ arrays["POROSITY"] == pytest.approx(result.intervals["pore_volume_m3"][0], rel=0.02)
    depths = np.array((folder / "1-top.grdecl").read_text().split("ZCORN")[1].split("/")[0].split(), float)
    steps = np.diff(depths.reshape(-1, 48), axis=1)[:, 1::2]
    assert steps[:, 11] == pytest.approx(20 * VELOCITY_M_S / 2000, abs=1)
    assert not np.delete(steps, 11, axis=1).any()
