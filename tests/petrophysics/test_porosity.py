import numpy as np
import pytest

from petrocore import petrophysics as p
from petrocore.petrophysics.formation.lithology import among_carbonates, beyond_shoulders, cautious_lithology


def test_sonic_porosities_give_their_check_values():
    assert p.wyllie_porosity(80.0, matrix_slowness=55.5) == pytest.approx(0.18352, abs=1e-5)
    assert p.raymer_porosity(80.0, matrix_slowness=55.5) == pytest.approx(0.20382, abs=1e-5)
    assert p.raymer_short_porosity(80.0, matrix_slowness=55.5) == pytest.approx(0.625 * 24.5 / 80)


def test_raymer_inverts_consolidated_rock_a_suspension_and_the_span_between():
    def firm(phi):
        return 1 / ((1 - phi) ** 2 / 55.5 + phi / 189)

    def suspension(phi):
        return np.sqrt((2.65 * (1 - phi) + phi) * (phi * 189**2 + (1 - phi) * 55.5**2 / 2.65))

    slowness = np.array([firm(0.0), firm(0.3), (firm(0.37) + suspension(0.47)) / 2, suspension(0.55)])
    np.testing.assert_allclose(p.raymer_porosity(slowness, matrix_slowness=55.5), [0, 0.3, 0.42, 0.55], atol=1e-9)


def test_compaction_is_corrected_only_where_shale_is_slower_than_100():
    np.testing.assert_allclose(p.compaction_factor(np.array([90.0, 100, 130]), 1.2), [1, 1, 1.56])


def test_the_flushed_zones_fluid_recovers_porosity_in_gas():
    fluid = p.flushed_fluid_density(0.7, filtrate_density=1.0, hydrocarbon_density=0.2)
    bulk = 0.75 * 2.65 + 0.25 * (0.7 * 1.0 + 0.3 * 0.2)
    assert p.density_porosity(bulk, matrix_density=2.65, fluid_density=fluid) == pytest.approx(0.25)


def test_by_case_solves_a_shaly_sand_without_its_shale_volume_and_takes_the_rms_in_gas():
    shale = {"shale_neutron": 0.4, "shale_density": 0.1}
    assert p.neutron_density_by_case(0.15 + 0.3 * 0.4, 0.15 + 0.3 * 0.1, 0.1, **shale) == pytest.approx(0.15)
    assert p.neutron_density_by_case(0.1, 0.3, 0.0, **shale) == pytest.approx(np.sqrt(0.05))
    assert p.neutron_density_mean(0.1, 0.3) == pytest.approx(0.2)


def test_slowness_is_the_delay_between_receivers_per_foot():
    assert p.slowness_from_arrivals(300.0, 460.0, spacing_ft=2) == 80


@pytest.mark.parametrize(
    ("host", "shale_index", "expected"),
    [("limestone", 0, "dolomite"), ("limestone", 0.4, "limestone"), ("sand", 0, "marl")],
)
def test_a_dense_streak_is_dolomite_only_if_clean_and_among_carbonates(host, shale_index, expected):
    lithology = np.array([host] * 49 + ["dolomite"] * 2 + [host] * 49, object)
    in_carbonates = among_carbonates(np.arange(100) * 0.5, lithology)
    density, neutron, index = (np.full(100, value) for value in (2.72, 0.12, shale_index))
    assert cautious_lithology(lithology, in_carbonates, density, neutron, index)[50] == expected


def test_samples_beside_a_bed_take_the_first_clear_reading():
    bed = np.isin(np.arange(12), [5, 6])
    assert beyond_shoulders(np.arange(12) * 0.25, bed).tolist() == [0, 1, 2, 2, 2, 5, 6, 9, 9, 9, 10, 11]


def test_an_argillaceous_streak_is_not_given_the_matrix_of_dolomite_however_wide_its_separation():
    lithology, everywhere = np.array(["dolomite"] * 2, object), np.ones(2, bool)
    found = cautious_lithology(lithology, everywhere, np.full(2, 2.7), np.full(2, 0.2), np.array([0.05, 0.25]))
    assert found.tolist() == ["dolomite", "limestone"]
