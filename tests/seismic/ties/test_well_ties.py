"""A well tied from tables and arrays, as in a notebook."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from petrocore.errors import MissingDataError
from petrocore.seismic import SurveyData, SurveyToTie, WellToTie, ricker, synthetic_seismogram, tie_to_surveys
from petrocore.seismic.ties import TiedWavelet
from petrocore.settings.layers import Scoped
from petrocore.settings.tie import TieSettings

DEPTHS = np.arange(1000, 1600, 0.5)
LOG_TIMES = DEPTHS / 1.5
IMPEDANCE = 7000 * np.exp(np.random.default_rng(0).normal(0, 0.1, 60)).repeat(20)
LOGS = pd.DataFrame({"MD": DEPTHS, "TVD": DEPTHS, "VP": 3000.0, "AI": IMPEDANCE, "VP_SOURCE": "measured"})
CHECKSHOTS = pd.DataFrame({"MD": DEPTHS[::200], "TWT": LOG_TIMES[::200]})
WELL = WellToTie("W", LOGS, LOGS[["MD", "TVD"]], CHECKSHOTS)


def along_well(name, delay_ms, well="W"):
    times = np.arange(400) * 4.0
    trace = synthetic_seismogram(LOG_TIMES + delay_ms, IMPEDANCE, times, ricker(30.0, 4.0))
    seismic = SimpleNamespace(times_ms=times, interval_ms=4.0, read=lambda traces: trace[None])
    traces = pd.DataFrame({"TRACE": [0], "ROW": 0, "COLUMN": 0, "X": np.nan, "Y": np.nan, "DEAD": False})
    return SurveyToTie(name, lambda: SurveyData(seismic, traces), extracted_along=well)


def test_a_well_takes_its_times_from_its_own_seismic_and_is_not_warned_of_another_wells():
    tied = tie_to_surveys(WELL, [along_well("other", 0, "X"), along_well("own", 12)], Scoped(TieSettings))
    assert tied.ties["SURVEY"].tolist() == ["own"]
    np.testing.assert_allclose(tied.logs["TWT"], LOG_TIMES + 12, atol=1)
    assert [decision.warning for decision in tied.decisions if decision.name == "other: not tied"] == [False]


def test_a_survey_that_failed_conditioning_is_named_when_nothing_gives_times():
    with pytest.raises(MissingDataError, match="Not tied to main: it did not pass conditioning"):
        tie_to_surveys(WellToTie("W", LOGS, WELL.path), [SurveyToTie("main", None)], Scoped(TieSettings))


def test_a_wavelet_with_no_middle_sample_is_refused():
    with pytest.raises(ValueError, match="odd number"):
        TiedWavelet(interval_ms=4, samples=[0, 1, 1, 0], phase_deg=0)
