from types import SimpleNamespace

import numpy as np
import pytest
from pydantic import ValidationError

from petrocore.errors import SettingsError
from petrocore.seismic.conditioning import ConditioningRecord, SectionPreview, condition_tile, plan_conditioning
from petrocore.seismic.surfaces import TraceGrid
from petrocore.settings.conditioning import ConditioningSettings

TIMES_MS = 4.0 * np.arange(250)
LOW = np.hanning(250) * np.sin(2 * np.pi * 20 * TIMES_MS / 1000)
HIGH = np.hanning(250) * np.sin(2 * np.pi * 100 * TIMES_MS / 1000)
LINE = SimpleNamespace(
    start_ms=0.0,
    interval_ms=4.0,
    times_ms=TIMES_MS,
    read=lambda traces, first, last: np.tile(np.float32(LOW + HIGH)[first:last], (len(traces), 1)),
)
GRID = TraceGrid(np.arange(6)[None], np.ones((1, 6), bool))


def test_seismic_in_memory_is_conditioned_without_a_file():
    plan = plan_conditioning(LINE, GRID, ConditioningSettings(band_pass_hz=(2, 5, 50, 70)))
    (tile,) = GRID.tiles(traces=6)
    volumes = condition_tile(plan.recipe, LINE, tile).volumes
    assert volumes["conditioned"][0] == pytest.approx(LOW, abs=1e-3)
    assert volumes["removed"][0] == pytest.approx(HIGH, abs=1e-3)


def test_a_window_off_the_seismic_is_refused_by_its_key():
    with pytest.raises(SettingsError, match=r"seismic\.north\.window_ms.*spans 0 to 996 ms"):
        plan_conditioning(LINE, GRID, ConditioningSettings(), window_ms=(2000, 3000), survey="north")


@pytest.mark.parametrize("fault", [{"q": 80}, {"steps": ["inverse Q"]}, {"first_sample": 250}, {"dominant_hz": np.nan}])
def test_a_record_that_contradicts_itself_is_refused(fault):
    plan = plan_conditioning(LINE, GRID, ConditioningSettings())
    with pytest.raises(ValidationError):
        ConditioningRecord.model_validate(plan.record(plan.input_spectra).model_dump() | fault)


@pytest.mark.parametrize("volumes", [{"rms": [[1]]}, {"input": [[1]], "rms": [[1], [2]]}])
def test_a_preview_must_show_the_input_and_the_same_traces_of_the_rest(volumes):
    with pytest.raises(ValidationError):
        SectionPreview(times_ms=(0, 4), volumes=volumes)
