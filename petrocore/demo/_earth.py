"""One faulted dome of thin layers, from which both the logs and the seismic are taken.

Places are (u, v): metres along the inlines and across them, from the survey's first trace.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.demo import _rock
from petrocore.demo._rock import Fluid, Mineral, Rock, TrueParameters

Indices = NDArray[np.intp]

SIDE_M = 2450.0
_NODES = 26
_ORIGIN, _ROTATION = (412_000.0, 7_486_000.0), np.radians(20)
_FAULT_THROW_M = 24.0


class Lithology(NamedTuple):
    name: str
    mineral: Mineral
    shale: float
    shale_spread: float
    pores: float
    """Effective porosity if it were free of shale, at 2200 m."""
    pores_spread: float
    thickest_m: float


LITHOLOGIES = (
    Lithology("sand", _rock.QUARTZ, 0.06, 0.04, 0.235, 0.042, 26),
    Lithology("shaly sand", _rock.QUARTZ, 0.36, 0.08, 0.21, 0.03, 9),
    Lithology("shale", _rock.QUARTZ, 0.92, 0.06, 0.03, 0.01, 28),
    Lithology("marl", _rock.CALCITE, 0.48, 0.06, 0.06, 0.015, 18),
    Lithology("limestone", _rock.CALCITE, 0.03, 0.02, 0.05, 0.015, 9),
    Lithology("limestone", _rock.CALCITE, 0.03, 0.02, 0.145, 0.05, 30),
    Lithology("dolomite", _rock.DOLOMITE, 0.03, 0.02, 0.12, 0.035, 10),
    Lithology("coal", _rock.COAL, 0.08, 0.03, 0.01, 0, 3.5),
    Lithology("anhydrite", _rock.ANHYDRITE, 0.005, 0, 0.002, 0, 40),
)
_SAND, _SHALY_SAND, _SHALE, _MARL, _TIGHT_LIMESTONE, _LIMESTONE, _DOLOMITE, _COAL, _ANHYDRITE = range(9)


class Zone(NamedTuple):
    name: str
    thickness_m: float
    layer_m: float
    beds: tuple[int, ...]
    """Lithologies, shuffled anew for each cycle of beds."""


ZONES = (
    Zone("Overburden", 450, 2.5, (_SHALE, _SHALE, _SHALE, _SAND, _SHALY_SAND)),
    Zone("Marl", 190, 2, (_MARL, _MARL, _TIGHT_LIMESTONE, _SHALE)),
    Zone("Delta", 230, 1.5, (_SAND, _SAND, _SHALY_SAND, _SHALE, _SHALE, _COAL)),
    Zone("Seal", 110, 2.5, (_SHALE,)),
    Zone("Sandstone", 120, 1, (_SAND, _SAND, _SAND, _SHALY_SAND)),
    Zone("Mudstone", 130, 2, (_SHALE, _SHALE, _MARL)),
    Zone("Anhydrite", 18, 3, (_ANHYDRITE,)),
    Zone("Carbonate", 130, 1, (_LIMESTONE, _LIMESTONE, _LIMESTONE, _DOLOMITE)),
    Zone("Basal", 720, 3, (_SHALE, _SHALE, _MARL, _SAND, _SHALY_SAND, _TIGHT_LIMESTONE)),
)
ZONE_NAMES = tuple(zone.name for zone in ZONES)
_SANDSTONE, _CARBONATE = ZONE_NAMES.index("Sandstone"), ZONE_NAMES.index("Carbonate")
_TOP_M = 1100.0


def to_map(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    cosine, sine = np.cos(_ROTATION), np.sin(_ROTATION)
    return _ORIGIN[0] + u * cosine - v * sine, _ORIGIN[1] + u * sine + v * cosine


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
        depths = sum(weight[:, None] * self.surfaces[node] for node, weight in _corners(u, v))
        throw = _FAULT_THROW_M * np.minimum(np.arange(len(ZONES) + 1), 1)
        return np.asarray(depths + (u > fault_u(v))[:, None] * throw)

    def columns(self, u: Floats, v: Floats) -> tuple[Rock, Floats, Floats]:
        """The rock of every layer under each place, its Vp, and the seismic two-way time of the layers' bounds."""
        zone = np.minimum(self.position.astype(np.intp), len(ZONES) - 1)
        tops = self.zone_depths(u, v)
        bounds = tops[:, zone] + (self.position - zone) * np.diff(tops)[:, zone]
        shale, pores = (
            np.asarray(sum(weight[:, None] * field[node] for node, weight in _corners(u, v)))
            for field in (self.shale_field, self.pore_field)
        )
        rock = self._rock(np.arange(len(self.lithology)), (bounds[:, 1:] + bounds[:, :-1]) / 2, shale, pores)
        velocity, _ = rock.velocities(self.parameters)
        steps = 2000 * (1 + self.parameters.sonic_dispersion) * np.diff(bounds) / velocity
        return rock, velocity, np.cumsum(np.column_stack([overburden_time(bounds[:, 0]), steps]), axis=1)

    def along(self, u: Floats, v: Floats, depth: Floats, laminae: Floats) -> tuple[Rock, Indices]:
        """The rock at points, and their layers. Two rows of ``laminae`` add detail finer than the layers."""
        tops, points = self.zone_depths(u, v), np.arange(len(depth))
        zone = np.clip((depth[:, None] >= tops).sum(axis=1) - 1, 0, len(ZONES) - 1)
        position = zone + (depth - tops[points, zone]) / np.diff(tops)[points, zone]
        layer = np.clip(np.searchsorted(self.position, position, "right") - 1, 0, len(self.lithology) - 1)
        shale, pores = (
            detail + sum(weight * field[node, layer] for node, weight in _corners(u, v))
            for field, detail in zip((self.shale_field, self.pore_field), laminae, strict=True)
        )
        return self._rock(layer, depth, shale, pores), layer

    def _rock(self, layer: Indices, depth: Floats, shale_score: Floats, pore_score: Floats) -> Rock:
        truth, kind, zone = self.parameters, self.lithology[layer], self.position[layer].astype(np.intp)
        mean_shale, shale_spread, mean_pores, pore_spread = np.array([each[2:6] for each in LITHOLOGIES])[kind].T
        shale = np.clip(mean_shale + self.grading[layer] + shale_spread * shale_score, 0.002, 1)
        compaction = np.exp((_rock.REFERENCE_DEPTH_M - depth) / 4500)
        pores = np.clip((mean_pores + pore_spread * pore_score) * compaction, 0.002, 0.35) * (1 - shale)
        grains = np.array([each.mineral for each in LITHOLOGIES])[kind].T
        grains[Mineral._fields.index("density")] += truth.grain_density_shift
        contacts = [truth.oil_water_contact, truth.carbonate_oil_water_contact]
        height = np.select([zone == _SANDSTONE, zone == _CARBONATE], contacts, 0) - depth
        in_gas = (zone == _SANDSTONE) & (depth < truth.gas_oil_contact)
        hydrocarbon = Fluid._make(np.where(in_gas, gas, oil) for gas, oil in zip(_rock.GAS, _rock.OIL, strict=True))
        bound_water = shale * truth.shale_porosity * compaction**2
        water = _rock.water_saturation(pores, height)
        return Rock(depth, shale, pores, bound_water, Mineral._make(grains), water, hydrocarbon)


def overburden_time(depth: Floats) -> Floats:
    """Two-way time in ms through the sea and the unlogged sediment, whose velocity rises linearly."""
    gradient, at_sea_bed = 0.65, 1720
    return 2000 * (_rock.SEA_BED_M / 1500 + np.log1p(gradient * (depth - _rock.SEA_BED_M) / at_sea_bed) / gradient)


def build_earth(random: np.random.Generator) -> Earth:
    v, u = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, SIDE_M, _NODES)] * 2, indexing="ij"))
    surfaces = _surfaces(random, u, v)
    parameters = _rock.draw_parameters(random, *surfaces[:, [_SANDSTONE, _CARBONATE]].min(axis=0).tolist())
    counts = [round(zone.thickness_m / zone.layer_m) for zone in ZONES]
    position = np.concatenate(
        [*(number + np.arange(count) / count for number, count in enumerate(counts)), [len(ZONES)]]
    )
    beds = [_beds(random, zone, count) for zone, count in zip(ZONES, counts, strict=True)]
    lithology, grading = (np.concatenate(part) for part in zip(*beds, strict=True))
    thickness = np.repeat([zone.layer_m for zone in ZONES], counts)
    lateral = _lateral_factor(random, u, v)
    fields = [_random_field(random, lateral, np.exp(-thickness / length_m)) for length_m in (4, 11)]
    return Earth(parameters, surfaces, position, lithology, grading, *fields)


def _corners(u: Floats, v: Floats) -> list[tuple[Indices, Floats]]:
    """The four nodes about each place, with their bilinear weights."""
    (column, across), (row, up) = (np.divmod(np.clip(axis / SIDE_M, 0, 1 - 1e-9) * (_NODES - 1), 1) for axis in (u, v))
    node = (row * _NODES + column).astype(np.intp)
    weights = ((1 - across) * (1 - up), across * (1 - up), (1 - across) * up, across * up)
    return [(node + step, weight) for step, weight in zip((0, 1, _NODES, _NODES + 1), weights, strict=True)]


def _surfaces(random: np.random.Generator, u: Floats, v: Floats) -> Floats:
    def swell() -> Floats:
        direction, phase = random.uniform(0, 2 * np.pi, 2)
        return np.asarray(np.sin((u * np.cos(direction) + v * np.sin(direction)) / random.uniform(300, 600) + phase))

    crest_u, crest_v = random.normal((1150, 1250), 50)
    dome = 1 - np.exp(-(((u - crest_u) / 1150) ** 2) - ((v - crest_v) / 1450) ** 2)
    relief = random.uniform(140, 170) * dome + 0.012 * u + 5 * swell()
    # The dome grew while the upper zones were laid down, so they thicken off its crest.
    surfaces = [_TOP_M + 0.3 * relief]
    for zone, growth in zip(ZONES, (0.25, 0.15, 0.2, 0.1, 0.04, 0.04, 0, 0.04, 0), strict=True):
        thickness = zone.thickness_m * random.uniform(0.95, 1.05) + min(0.06 * zone.thickness_m, 8) * swell()
        surfaces.append(surfaces[-1] + thickness + growth * relief)
    return np.column_stack(surfaces)


def _beds(random: np.random.Generator, zone: Zone, count: int) -> tuple[Indices, Floats]:
    lithology: list[int] = []
    grading: list[float] = []
    while len(lithology) < count:
        for kind in random.permutation(zone.beds):
            layers = max(1, round(LITHOLOGIES[kind].thickest_m * random.uniform(0.25, 1) / zone.layer_m))
            upward = np.linspace(1, 0, layers) ** 2
            shapes = (0 * upward, 0.22 * upward, 0.22 * upward[::-1])
            lithology += [kind] * layers
            grading += list(shapes[random.integers(3) if kind == _SAND else 0])
    return np.array(lithology[:count], dtype=np.intp), np.array(grading[:count])


def _lateral_factor(random: np.random.Generator, u: Floats, v: Floats) -> Floats:
    """The Cholesky factor of an anisotropic Matern 3/2 covariance, with a range of about 1.5 by 1 km."""
    direction, length = random.uniform(0, np.pi), random.uniform(270, 380)
    along = (u * np.cos(direction) + v * np.sin(direction)) / length
    across = (v * np.cos(direction) - u * np.sin(direction)) / (length * random.uniform(0.55, 0.8))
    distance = np.hypot(along[:, None] - along, across[:, None] - across)
    return np.asarray(np.linalg.cholesky((1 + distance) * np.exp(-distance)), dtype=np.float64)


def _random_field(random: np.random.Generator, lateral: Floats, memory: Floats) -> Floats:
    layers = random.standard_normal((len(memory), len(lateral))) @ lateral.T
    for layer in range(1, len(memory)):
        layers[layer] = memory[layer] * layers[layer - 1] + np.sqrt(1 - memory[layer] ** 2) * layers[layer]
    return np.ascontiguousarray(layers.T)
