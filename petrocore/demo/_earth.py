"""One faulted dome of thin layers, from which both the logs and the seismic are taken.

Places are (u, v): metres along the inlines and across them, from the survey's first trace.
"""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.demo import _rock
from petrocore.demo._rock import Fluid, Mineral, Rock, TrueParameters
from petrocore.demo._stratigraphy import CARBONATE, LITHOLOGIES, SANDSTONE, ZONES, Indices, draw_beds

SIDE_M = 2450.0
_NODES = 26
"""Along each side. The earth is drawn at these, and is bilinear between them."""
_ORIGIN = (412_000.0, 7_486_000.0)
_ROTATION = np.radians(20)
_TOP_M = 1100.0
_FAULT_THROW_M = 24.0
_COMPACTION_DEPTH_M = 4500
"""Effective porosity falls by a factor of e over this depth, and bound water twice as fast."""
_SHALE_CORRELATION_M = 4
_PORE_CORRELATION_M = 11
"""Across the layers."""
_WATER_VELOCITY = 1500
_SEA_BED_VELOCITY = 1720
"""In m/s."""
_VELOCITY_GRADIENT = 0.65
"""Of the unlogged sediment, in m/s per metre."""


def to_map(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    x = _ORIGIN[0] + u * np.cos(_ROTATION) - v * np.sin(_ROTATION)
    y = _ORIGIN[1] + u * np.sin(_ROTATION) + v * np.cos(_ROTATION)
    return x, y


def map_azimuth(direction_deg: float) -> float:
    """From degrees anticlockwise of the u axis to degrees clockwise of north."""
    return float((90 - direction_deg - np.degrees(_ROTATION)) % 360)


def fault_u(v: Floats) -> Floats:
    """The fault is vertical, and throws the side of greater u down."""
    return 1850 + 0.12 * (v - SIDE_M / 2)


@dataclass(frozen=True)
class Earth:
    parameters: TrueParameters
    surfaces: Floats
    """Depth of each zone's top, and of the last one's base, before faulting: (node, surface)."""
    position: Floats
    """Of each layer's top, and of the last one's base, as the zone's number plus a fraction."""
    lithology: Indices
    grading: Floats
    """Shale added to each layer by its bed's fining or coarsening upward."""
    shale_field: Floats
    pore_field: Floats
    """Standard normal, correlated along and across the layers: (node, layer)."""

    def zone_depths(self, u: Floats, v: Floats) -> Floats:
        """(place, surface), in metres below sea level."""
        throw = _FAULT_THROW_M * np.minimum(np.arange(len(ZONES) + 1), 1)  # The fault dies out below the top.
        downthrown = u > fault_u(v)
        return np.asarray(_between_nodes(self.surfaces, u, v) + downthrown[:, None] * throw)

    def columns(self, u: Floats, v: Floats) -> tuple[Rock, Floats, Floats]:
        """The rock of every layer under each place, its Vp, and the seismic two-way time of the layers' bounds."""
        zone = np.minimum(self.position.astype(np.intp), len(ZONES) - 1)
        tops = self.zone_depths(u, v)
        bounds_m = tops[:, zone] + (self.position - zone) * np.diff(tops)[:, zone]
        middles_m = (bounds_m[:, 1:] + bounds_m[:, :-1]) / 2
        shale_score = _between_nodes(self.shale_field, u, v)
        pore_score = _between_nodes(self.pore_field, u, v)
        rock = self._rock(np.arange(len(self.lithology)), middles_m, shale_score, pore_score)
        vp, _ = rock.velocities(self.parameters)
        layer_ms = 2000 * (1 + self.parameters.sonic_dispersion) * np.diff(bounds_m) / vp
        bounds_ms = np.cumsum(np.column_stack([overburden_time(bounds_m[:, 0]), layer_ms]), axis=1)
        return rock, vp, bounds_ms

    def along(
        self, u: Floats, v: Floats, depth: Floats, shale_laminae: Floats, pore_laminae: Floats
    ) -> tuple[Rock, Indices]:
        """The rock at points, and their layers. The laminae add detail finer than the layers."""
        tops = self.zone_depths(u, v)
        points = np.arange(len(depth))
        zone = np.clip((depth[:, None] >= tops).sum(axis=1) - 1, 0, len(ZONES) - 1)
        position = zone + (depth - tops[points, zone]) / np.diff(tops)[points, zone]
        layer = np.clip(np.searchsorted(self.position, position, "right") - 1, 0, len(self.lithology) - 1)
        corners = _corners(u, v)
        shale_score = shale_laminae + sum(weight * self.shale_field[node, layer] for node, weight in corners)
        pore_score = pore_laminae + sum(weight * self.pore_field[node, layer] for node, weight in corners)
        return self._rock(layer, depth, shale_score, pore_score), layer

    def _rock(self, layer: Indices, depth: Floats, shale_score: Floats, pore_score: Floats) -> Rock:
        kind = self.lithology[layer]
        statistics = np.array([(bed.shale, bed.shale_spread, bed.pores, bed.pores_spread) for bed in LITHOLOGIES])
        mean_shale, shale_spread, mean_pores, pore_spread = statistics[kind].T
        shale = np.clip(mean_shale + self.grading[layer] + shale_spread * shale_score, 0.002, 1)
        compaction = np.exp((_rock.REFERENCE_DEPTH_M - depth) / _COMPACTION_DEPTH_M)
        pores = np.clip((mean_pores + pore_spread * pore_score) * compaction, 0.002, 0.35) * (1 - shale)
        bound_water = shale * self.parameters.shale_porosity * compaction**2

        grains = Mineral._make(np.array([bed.mineral for bed in LITHOLOGIES])[kind].T)
        grains = grains._replace(density=grains.density + self.parameters.grain_density_shift)
        water, hydrocarbon = self._fluids(self.position[layer].astype(np.intp), depth, pores)
        return Rock(depth, shale, pores, bound_water, grains, water, hydrocarbon)

    def _fluids(self, zone: Indices, depth: Floats, pores: Floats) -> tuple[Floats, Fluid]:
        """The water saturation and the hydrocarbon. Only two zones are charged, and only the sandstone has gas."""
        contacts = [self.parameters.oil_water_contact, self.parameters.carbonate_oil_water_contact]
        height = np.select([zone == SANDSTONE, zone == CARBONATE], contacts, 0) - depth
        in_gas = (zone == SANDSTONE) & (depth < self.parameters.gas_oil_contact)
        hydrocarbon = Fluid._make(np.where(in_gas, gas, oil) for gas, oil in zip(_rock.GAS, _rock.OIL, strict=True))
        return _rock.water_saturation(pores, height), hydrocarbon


def overburden_time(depth: Floats) -> Floats:
    """Two-way time in ms through the sea and the unlogged sediment, whose velocity rises linearly."""
    water_s = _rock.SEA_BED_M / _WATER_VELOCITY
    sediment_s = np.log1p(_VELOCITY_GRADIENT * (depth - _rock.SEA_BED_M) / _SEA_BED_VELOCITY) / _VELOCITY_GRADIENT
    return 2000 * (water_s + sediment_s)


def build_earth(random: np.random.Generator) -> Earth:
    side = np.linspace(0, SIDE_M, _NODES)
    u = np.tile(side, _NODES)
    v = np.repeat(side, _NODES)
    surfaces = _draw_surfaces(random, u, v)
    crests = surfaces.min(axis=0).tolist()
    parameters = _rock.draw_parameters(random, crests[SANDSTONE], crests[CARBONATE])

    layer_tops = [number + np.arange(zone.layer_count) / zone.layer_count for number, zone in enumerate(ZONES)]
    position = np.concatenate([*layer_tops, [len(ZONES)]])
    lithologies, gradings = zip(*[draw_beds(random, zone) for zone in ZONES], strict=True)

    layer_m = np.repeat([zone.layer_m for zone in ZONES], [zone.layer_count for zone in ZONES])
    lateral = _lateral_factor(random, u, v)
    shale_field = _random_field(random, lateral, np.exp(-layer_m / _SHALE_CORRELATION_M))
    pore_field = _random_field(random, lateral, np.exp(-layer_m / _PORE_CORRELATION_M))
    return Earth(
        parameters, surfaces, position, np.concatenate(lithologies), np.concatenate(gradings), shale_field, pore_field
    )


def _between_nodes(values: Floats, u: Floats, v: Floats) -> Floats:
    """From a row for each node to a row for each place."""
    return np.asarray(sum(weight[:, None] * values[node] for node, weight in _corners(u, v)))


def _corners(u: Floats, v: Floats) -> list[tuple[Indices, Floats]]:
    """The four nodes about each place, with their bilinear weights."""
    column, across = _cell_and_fraction(u)
    row, up = _cell_and_fraction(v)
    node = (row * _NODES + column).astype(np.intp)
    return [
        (node, (1 - across) * (1 - up)),
        (node + 1, across * (1 - up)),
        (node + _NODES, (1 - across) * up),
        (node + _NODES + 1, across * up),
    ]


def _cell_and_fraction(distance_m: Floats) -> tuple[Floats, Floats]:
    return np.divmod(np.clip(distance_m / SIDE_M, 0, 1 - 1e-9) * (_NODES - 1), 1)


def _draw_surfaces(random: np.random.Generator, u: Floats, v: Floats) -> Floats:
    def swell() -> Floats:
        """A plane wave of unit height, 2 to 4 km long."""
        direction, phase = random.uniform(0, 2 * np.pi, 2)
        return np.asarray(np.sin((u * np.cos(direction) + v * np.sin(direction)) / random.uniform(300, 600) + phase))

    crest_u, crest_v = random.normal((1150, 1250), 50)
    dome = 1 - np.exp(-(((u - crest_u) / 1150) ** 2) - ((v - crest_v) / 1450) ** 2)
    regional_dip = 0.012 * u
    relief = random.uniform(140, 170) * dome + regional_dip + 5 * swell()
    surfaces = [_TOP_M + 0.3 * relief]
    for zone in ZONES:
        thickness = zone.thickness_m * random.uniform(0.95, 1.05) + min(0.06 * zone.thickness_m, 8) * swell()
        surfaces.append(surfaces[-1] + thickness + zone.growth * relief)
    return np.column_stack(surfaces)


def _lateral_factor(random: np.random.Generator, u: Floats, v: Floats) -> Floats:
    """The Cholesky factor of an anisotropic Matern 3/2 covariance, with a range of about 1.5 by 1 km."""
    direction = random.uniform(0, np.pi)
    length_m = random.uniform(270, 380)
    width_m = length_m * random.uniform(0.55, 0.8)
    along = (u * np.cos(direction) + v * np.sin(direction)) / length_m
    across = (v * np.cos(direction) - u * np.sin(direction)) / width_m
    distance = np.hypot(along[:, None] - along, across[:, None] - across)
    return np.asarray(np.linalg.cholesky((1 + distance) * np.exp(-distance)), dtype=np.float64)


def _random_field(random: np.random.Generator, lateral: Floats, correlation: Floats) -> Floats:
    """Standard normal, by (node, layer). ``correlation`` is that of each layer with the one above."""
    layers = random.standard_normal((len(correlation), len(lateral))) @ lateral.T
    for layer in range(1, len(correlation)):
        layers[layer] = correlation[layer] * layers[layer - 1] + np.sqrt(1 - correlation[layer] ** 2) * layers[layer]
    return np.ascontiguousarray(layers.T)
