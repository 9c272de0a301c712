import numpy as np
import pytest

from petrocore.errors import MissingDataError
from petrocore.seismic.ties._synthetics import synthetic_seismogram
from petrocore.seismic.ties._ties import phase_randomised, tie_well
from petrocore.seismic.wavelets import ricker

LOG_TIMES = np.arange(900, 2300, 0.1)


def earth(seed):
    """Interface times, and the impedance between them."""
    rng = np.random.default_rng(seed)
    interfaces = np.sort(rng.choice(LOG_TIMES[1:], 300, replace=False)) - 0.05
    return interfaces, 6000 * np.exp(rng.normal(0, 0.1, 301))


def log_of(seed):
    interfaces, layers = earth(seed)
    return layers[np.searchsorted(interfaces, LOG_TIMES)]


def recorded(seed, times, lag=lambda times: 0, phase_deg=0, noise=0.0):
    """A sum of delayed 30 Hz Ricker wavelets, made in the frequency domain with no resampling."""
    interfaces, layers = earth(seed)
    frequencies = np.arange(0.25, 120, 0.25)
    wavelet = (frequencies / 30) ** 2 * np.exp(-((frequencies / 30) ** 2))
    delays = np.exp(-2j * np.pi * frequencies[:, None] * (interfaces + lag(interfaces)) / 1000)
    spectrum = delays @ (np.diff(layers) / (layers[1:] + layers[:-1])) * wavelet / wavelet.sum()
    trace = (np.exp(1j * (2 * np.pi * times[:, None] / 1000 * frequencies + np.radians(phase_deg))) @ spectrum).real
    return trace + noise * trace.std() * np.random.default_rng(99).normal(size=len(times))


LONG, SHORT = np.arange(1000, 2200, 4.0), np.arange(1400, 1750, 4.0)


def test_the_synthetic_is_the_sum_of_delayed_wavelets_with_no_half_sample_delay():
    times = np.arange(1000, 2200, 2.0)
    synthetic, exact = synthetic_seismogram(LOG_TIMES, log_of(0), times, ricker(30, 2)), recorded(0, times)
    assert np.linalg.norm(synthetic - exact) < 0.03 * np.linalg.norm(exact)


def test_beds_thinner_than_the_sampling_do_not_alias_into_the_band():
    laminated = 6000 * np.exp(0.2 * np.sin(2 * np.pi * 0.220 * LOG_TIMES))  # 220 Hz would fold to 30 Hz
    assert np.abs(synthetic_seismogram(LOG_TIMES, laminated, LONG, ricker(30, 4))).max() < 1e-3


@pytest.mark.parametrize("times", [SHORT, LONG], ids=["short", "long"])
@pytest.mark.parametrize(("shift", "phase"), [(13, 0), (-22, 60), (7, 180), (30, -110)])
def test_a_known_shift_and_phase_are_recovered(times, shift, phase):
    tie = tie_well(LOG_TIMES, log_of(1), times, recorded(1, times, lambda _: shift, phase, 0.2), trials=0)
    assert tie.shift_ms == pytest.approx(shift, abs=2)
    assert np.cos(np.radians(tie.phase_deg - phase)) > np.cos(np.radians(20))
    assert tie.correlation > 0.9
    assert tie.velocity_change < 0.01


def test_a_known_stretch_is_recovered():
    def lag(times):
        return 5 + 10 * np.sin((times - 1000) / 350)

    tie = tie_well(LOG_TIMES, log_of(2), LONG, recorded(2, LONG, lag, noise=0.2), trials=0)
    assert tie.seismic_times(LONG) - LONG == pytest.approx(lag(LONG), abs=3)
    assert tie.log_times(tie.seismic_times(LONG)) == pytest.approx(LONG)


@pytest.mark.parametrize("bound", [0.0, 0.02, 0.05])
def test_the_stretch_never_changes_a_velocity_by_more_than_its_bound(bound):
    trace = recorded(2, LONG, lambda times: 0.06 * (times - 1600))
    tie = tie_well(LOG_TIMES, log_of(2), LONG, trace, max_velocity_change=bound, trials=0)
    change = np.abs(np.diff(LOG_TIMES) / np.diff(tie.seismic_times(LOG_TIMES)) - 1).max()
    assert bound / 2 <= change + 1e-9 <= bound + 2e-9
    assert tie.velocity_change == pytest.approx(change, abs=1e-9)


@pytest.mark.parametrize("method", ["ricker", "statistical", "least_squares"])
def test_the_wavelet_reproduces_the_seismic_in_its_own_amplitudes(method):
    trace = 500 * recorded(3, LONG, lambda _: 8, 40)
    tie = tie_well(LOG_TIMES, log_of(3), LONG, trace, wavelet=method, trials=0)
    synthetic = synthetic_seismogram(tie.seismic_times(LOG_TIMES), log_of(3), LONG, tie.wavelet)
    assert np.corrcoef(synthetic, trace)[0, 1] == pytest.approx(tie.correlation, abs=0.005)
    assert np.linalg.norm(synthetic - trace) < 0.3 * np.linalg.norm(trace)


def test_a_short_window_gets_neither_a_stretch_nor_a_least_squares_wavelet():
    short, long = (tie_well(LOG_TIMES, log_of(4), times, recorded(4, times), trials=0) for times in (SHORT, LONG))
    assert (len(short.knots_ms), short.wavelet_method) == (1, "statistical")
    assert len(long.knots_ms) > 2
    assert long.wavelet_method == "least_squares"


def test_a_fixed_shift_phase_or_polarity_is_kept_even_where_it_is_wrong():
    trace = recorded(5, LONG, lambda _: 10, 170)
    fixed = tie_well(LOG_TIMES, log_of(5), LONG, trace, shift_ms=-7.5, phase_deg=20, trials=0)
    assert (fixed.shift_ms, fixed.phase_deg) == pytest.approx((-7.5, 20))
    assert abs(tie_well(LOG_TIMES, log_of(5), LONG, trace, polarity="normal", trials=0).phase_deg) <= 90 + 1e-9
    assert tie_well(LOG_TIMES, log_of(5), LONG, trace, polarity="reversed", phase_deg=0, trials=0).phase_deg == 180


def test_a_short_log_is_found_far_from_where_it_started():
    log = np.where((LOG_TIMES > 1400) & (LOG_TIMES < 1800), log_of(6), np.nan)
    tie = tie_well(LOG_TIMES, log, LONG, recorded(6, LONG, lambda _: 230, noise=0.2), max_shift_ms=300)
    assert (tie.shift_ms, tie.top_ms, tie.base_ms) == pytest.approx((230, 1630, 2030), abs=5)
    assert tie.correlation > tie.chance


def test_every_freedom_raises_the_chance_level():
    trace, freedoms, levels = (
        recorded(7, LONG),
        {"max_velocity_change": 0, "wavelet": "statistical", "phase_deg": 0},
        [],
    )
    for freed in ({}, {"max_shift_ms": 150}, {"max_velocity_change": 0.05}, {"phase_deg": None, "wavelet": "auto"}):
        freedoms |= freed
        levels.append(np.median(tie_well(LOG_TIMES, log_of(7), LONG, trace, trials=100, **freedoms).trials))
    assert np.all(np.diff(levels) > 0.01)


def test_the_seismic_of_another_earth_seldom_beats_chance_though_it_often_correlates():
    ties = [tie_well(LOG_TIMES, log_of(0), SHORT, recorded(seed, SHORT)) for seed in range(1, 41)]
    assert sum(tie.correlation > tie.chance for tie in ties) <= 2
    assert sum(tie.correlation > 0.4 for tie in ties) > 20


def test_scrambling_keeps_the_spectrum_and_is_seeded():
    trace = recorded(0, LONG)
    copies = phase_randomised(trace, 3)
    assert np.array_equal(copies, phase_randomised(trace, 3))
    assert np.corrcoef(np.abs(np.fft.rfft(copies[0])), np.abs(np.fft.rfft(trace)))[0, 1] > 0.98
    assert abs(np.corrcoef(copies[0], trace)[0, 1]) < 0.4


@pytest.mark.parametrize(
    ("log", "times", "scale", "message"),
    [
        (log_of(0), SHORT + 2000, 1, "the log spans"),
        (log_of(0), SHORT[:12], 1, "a tie needs"),
        (log_of(0), SHORT, 0, "blank"),
        (np.full(len(LOG_TIMES), 6000.0), SHORT, 1, "constant"),
    ],
)
def test_nothing_to_compare_is_explained(log, times, scale, message):
    with pytest.raises(MissingDataError, match=message):
        tie_well(LOG_TIMES, log, times, scale * recorded(0, SHORT)[: len(times)])
